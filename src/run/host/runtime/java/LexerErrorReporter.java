package org.antlr.v4.runtime;

/** How msll hears of the errors of the input's own lexer. */
final class LexerErrorReporter extends BaseErrorListener {
    public native void syntaxError(Recognizer<?, ?> recognizer, Object symbol, int line, int column, String message,
        RecognitionException error);
}
