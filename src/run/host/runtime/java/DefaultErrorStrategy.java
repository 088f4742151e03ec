package org.antlr.v4.runtime;

/** Reports an error. A parse that host code starts ends at its first, so there is no recovery. */
public class DefaultErrorStrategy implements ANTLRErrorStrategy {
    public void reportError(Parser parser, RecognitionException error) {
        Token at = error.getOffendingToken();
        parser.notifyErrorListeners(at, "mismatched input '" + at.getText() + "'", error);
    }

    public void recover(Parser parser, RecognitionException error) {}
    public void reset(Parser parser) {}
    public boolean inErrorRecoveryMode(Parser parser) { return false; }
}
