package org.antlr.v4.runtime.misc;

public class ParseCancellationException extends IllegalStateException {
    public ParseCancellationException() {}
    public ParseCancellationException(String message) { super(message); }
    public ParseCancellationException(Throwable cause) { super(null, cause); }
    public ParseCancellationException(String message, Throwable cause) { super(message, cause); }
}
