package org.antlr.v4.runtime;

import java.util.List;
import org.antlr.v4.runtime.misc.Pair;

public class ListTokenSource implements TokenSource {
    protected final List<? extends Token> tokens;
    protected int i;
    protected Token eofToken;
    private final String name;
    private TokenFactory<?> factory = CommonTokenFactory.DEFAULT;

    public ListTokenSource(List<? extends Token> tokens) {
        this(tokens, null);
    }

    public ListTokenSource(List<? extends Token> tokens, String name) {
        if (tokens == null) throw new NullPointerException("tokens cannot be null");
        this.tokens = tokens;
        this.name = name;
    }

    public Token nextToken() {
        if (i < tokens.size()) {
            Token token = tokens.get(i++);
            if (i == tokens.size() && token.getType() == Token.EOF) eofToken = token;
            return token;
        }
        if (eofToken == null) {
            int lastStop = tokens.isEmpty() ? -1 : last().getStopIndex();
            int start = lastStop == -1 ? -1 : lastStop + 1;
            eofToken = factory.create(new Pair<TokenSource, CharStream>(this, getInputStream()), Token.EOF, "EOF",
                Token.DEFAULT_CHANNEL, start, Math.max(-1, start - 1), getLine(), getCharPositionInLine());
        }
        return eofToken;
    }

    private Token upcoming() { return i < tokens.size() ? tokens.get(i) : eofToken; }
    private Token last() { return tokens.get(tokens.size() - 1); }

    public int getLine() {
        if (upcoming() != null) return upcoming().getLine();
        if (tokens.isEmpty()) return 1;
        String text = last().getText();
        return last().getLine() + (text == null ? 0 : text.length() - text.replace("\n", "").length());
    }

    public int getCharPositionInLine() {
        if (upcoming() != null) return upcoming().getCharPositionInLine();
        if (tokens.isEmpty()) return 0;
        Token last = last();
        String text = last.getText();
        if (text != null && text.contains("\n")) return text.length() - 1 - text.lastIndexOf('\n');
        return last.getCharPositionInLine() + last.getStopIndex() + 1 - last.getStartIndex();
    }

    public CharStream getInputStream() {
        if (upcoming() != null) return upcoming().getInputStream();
        return tokens.isEmpty() ? null : last().getInputStream();
    }

    public String getSourceName() {
        if (name != null) return name;
        CharStream input = getInputStream();
        return input == null ? "List" : input.getSourceName();
    }

    public void setTokenFactory(TokenFactory<?> factory) { this.factory = factory; }
    public TokenFactory<?> getTokenFactory() { return factory; }
}
