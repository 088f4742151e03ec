package org.antlr.v4.runtime;

public class RecognitionException extends RuntimeException {
    private final Recognizer<?, ?> recognizer;
    private final IntStream input;
    private final RuleContext ctx;
    private Token offendingToken;
    private int offendingState;

    public RecognitionException(Recognizer<?, ?> recognizer, IntStream input, ParserRuleContext context) {
        this(null, recognizer, input, context);
    }

    public RecognitionException(String message, Recognizer<?, ?> recognizer, IntStream input, ParserRuleContext context) {
        super(message);
        this.recognizer = recognizer;
        this.input = input;
        ctx = context;
        offendingState = recognizer == null ? -1 : recognizer.getState();
    }

    public Recognizer<?, ?> getRecognizer() { return recognizer; }
    public IntStream getInputStream() { return input; }
    public RuleContext getCtx() { return ctx; }
    public Token getOffendingToken() { return offendingToken; }
    public int getOffendingState() { return offendingState; }
    protected final void setOffendingToken(Token token) { offendingToken = token; }
    protected final void setOffendingState(int state) { offendingState = state; }
}
