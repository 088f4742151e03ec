package org.antlr.v4.runtime;

/** msll sends no reports of ambiguities, so their methods are left out. */
public interface ANTLRErrorListener {
    void syntaxError(Recognizer<?, ?> recognizer, Object symbol, int line, int column, String message,
        RecognitionException error);
}
