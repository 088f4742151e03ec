import java.util.ArrayDeque;
import java.util.Deque;
import org.antlr.v4.runtime.CharStream;
import org.antlr.v4.runtime.CommonToken;
import org.antlr.v4.runtime.Lexer;
import org.antlr.v4.runtime.Token;

/** Drops empty lines, ends the last line, and puts INDENT and DEDENT where the margin moves. */
public abstract class LayoutLexer extends Lexer {
    /** How many brackets are open. */
    protected int brackets;

    private final Deque<Token> pending = new ArrayDeque<>();
    /** The columns of the open blocks, the innermost first. */
    private final Deque<Integer> margins = new ArrayDeque<>();
    private boolean atLineStart = true;

    protected LayoutLexer(CharStream input) {
        super(input);
    }

    @Override
    public Token nextToken() {
        while (pending.isEmpty()) {
            take(super.nextToken());
        }
        return pending.remove();
    }

    private void take(Token token) {
        switch (token.getType()) {
            case RecipeLexer.NEWLINE -> {
                if (!atLineStart) pending.add(token);
                atLineStart = true;
            }
            case Token.EOF -> {
                if (!atLineStart) insert(RecipeLexer.NEWLINE, token);
                atLineStart = true;
                moveMargin(0, token);
                pending.add(token);
            }
            default -> {
                if (atLineStart) moveMargin(token.getCharPositionInLine(), token);
                atLineStart = false;
                pending.add(token);
            }
        }
    }

    private void moveMargin(int column, Token next) {
        if (column > margin()) {
            margins.push(column);
            insert(RecipeLexer.INDENT, next);
        }
        while (column < margin()) {
            margins.pop();
            insert(RecipeLexer.DEDENT, next);
        }
        if (column != margin()) {
            getErrorListenerDispatch()
                .syntaxError(this, null, next.getLine(), column, "this line is level with no block", null);
        }
    }

    private int margin() {
        return margins.isEmpty() ? 0 : margins.peek();
    }

    /** Queues a token of no width, just before {@code next}. */
    private void insert(int type, Token next) {
        CommonToken token = new CommonToken(next);
        token.setType(type);
        token.setStopIndex(next.getStartIndex() - 1);
        token.setText("<" + getVocabulary().getSymbolicName(type) + ">");
        pending.add(token);
    }
}
