package org.antlr.v4.runtime;

public class BaseErrorListener implements ANTLRErrorListener {
    public void syntaxError(Recognizer<?, ?> recognizer, Object symbol, int line, int column, String message,
        RecognitionException error) {}
}
