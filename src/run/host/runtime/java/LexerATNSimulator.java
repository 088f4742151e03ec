package org.antlr.v4.runtime.atn;

import org.antlr.v4.runtime.CharStream;
import org.antlr.v4.runtime.Lexer;
import org.antlr.v4.runtime.misc.Interval;

/** Keeps the lexer's line and column. msll's own automaton does the matching. */
public class LexerATNSimulator {
    protected final Lexer recog;
    /** Where the last match began. */
    protected int startIndex = -1;
    protected int line = 1;
    protected int charPositionInLine;
    protected int mode;

    public LexerATNSimulator(Lexer lexer, Object atn, Object automata, Object contextCache) {
        recog = lexer;
    }

    public native int match(CharStream input, int mode);

    public void consume(CharStream input) {
        boolean endsLine = input.LA(1) == '\n';
        if (endsLine) line++;
        charPositionInLine = endsLine ? 0 : charPositionInLine + 1;
        input.consume();
    }

    public void reset() {
        startIndex = -1;
        line = 1;
        charPositionInLine = 0;
        mode = Lexer.DEFAULT_MODE;
    }

    public void copyState(LexerATNSimulator other) {
        startIndex = other.startIndex;
        line = other.line;
        charPositionInLine = other.charPositionInLine;
        mode = other.mode;
    }

    public void clearDFA() {}
    public String getText(CharStream input) { return input.getText(Interval.of(startIndex, input.index() - 1)); }
    public int getLine() { return line; }
    public void setLine(int line) { this.line = line; }
    public int getCharPositionInLine() { return charPositionInLine; }
    public void setCharPositionInLine(int column) { charPositionInLine = column; }
}
