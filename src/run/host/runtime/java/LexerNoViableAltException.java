package org.antlr.v4.runtime;

import org.antlr.v4.runtime.misc.Interval;

public class LexerNoViableAltException extends RecognitionException {
    private final int startIndex;

    public LexerNoViableAltException(Lexer lexer, CharStream input, int startIndex, Object deadEnds) {
        super(lexer, input, null);
        this.startIndex = startIndex;
    }

    public int getStartIndex() { return startIndex; }
    public CharStream getInputStream() { return (CharStream) super.getInputStream(); }

    public String toString() {
        CharStream input = getInputStream();
        boolean isInside = startIndex >= 0 && startIndex < input.size();
        String symbol = isInside ? input.getText(Interval.of(startIndex, startIndex)) : "";
        return "LexerNoViableAltException('" + Recognizer.$escape(symbol) + "')";
    }
}
