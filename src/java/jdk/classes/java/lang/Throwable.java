package java.lang;

import java.io.Serializable;
import java.util.ArrayList;

public class Throwable implements Serializable {
    private String $message;
    private Throwable $cause;
    private ArrayList<Throwable> $suppressed;

    public Throwable() {}
    public Throwable(String message) { $message = message; }
    public Throwable(Throwable cause) { this(cause == null ? null : cause.toString(), cause); }

    public Throwable(String message, Throwable cause) {
        $message = message;
        $cause = cause;
    }

    public String getMessage() { return $message; }
    public String getLocalizedMessage() { return getMessage(); }
    public Throwable getCause() { return $cause; }
    public Throwable fillInStackTrace() { return this; }
    public void printStackTrace() {}
    public void printStackTrace(Object target) {}
    public Throwable[] getSuppressed() { return $suppressed == null ? new Throwable[0] : $suppressed.toArray(new Throwable[0]); }

    public Throwable initCause(Throwable cause) {
        $cause = cause;
        return this;
    }

    public void addSuppressed(Throwable other) {
        if ($suppressed == null) $suppressed = new ArrayList<Throwable>();
        $suppressed.add(other);
    }

    public String toString() {
        String message = getLocalizedMessage();
        return message == null ? getClass().getName() : getClass().getName() + ": " + message;
    }
}
