package org.antlr.v4.runtime;

public class FailedPredicateException extends RecognitionException {
    private final String predicate;

    public FailedPredicateException(Parser parser) { this(parser, null, null); }
    public FailedPredicateException(Parser parser, String predicate) { this(parser, predicate, null); }

    public FailedPredicateException(Parser parser, String predicate, String message) {
        super(message != null ? message : "failed predicate: {" + predicate + "}?", parser, parser.getInputStream(), parser._ctx);
        this.predicate = predicate;
        setOffendingToken(parser.getCurrentToken());
    }

    public String getPredicate() { return predicate; }
}
