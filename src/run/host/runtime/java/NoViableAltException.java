package org.antlr.v4.runtime;

public class NoViableAltException extends RecognitionException {
    public NoViableAltException(Parser parser) {
        super(parser, parser.getInputStream(), parser._ctx);
        setOffendingToken(parser.getCurrentToken());
    }
}
