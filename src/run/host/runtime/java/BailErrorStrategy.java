package org.antlr.v4.runtime;

import org.antlr.v4.runtime.misc.ParseCancellationException;

public class BailErrorStrategy extends DefaultErrorStrategy {
    public void recover(Parser parser, RecognitionException error) {
        throw new ParseCancellationException(error);
    }
}
