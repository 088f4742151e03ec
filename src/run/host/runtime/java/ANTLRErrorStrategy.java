package org.antlr.v4.runtime;

public interface ANTLRErrorStrategy {
    void reportError(Parser parser, RecognitionException error);
    void recover(Parser parser, RecognitionException error);
}
