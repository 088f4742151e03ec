package org.antlr.v4.runtime;

import java.util.ArrayList;
import java.util.Collection;

public class ProxyErrorListener implements ANTLRErrorListener {
    private final Collection<? extends ANTLRErrorListener> listeners;

    public ProxyErrorListener(Collection<? extends ANTLRErrorListener> listeners) {
        if (listeners == null) throw new NullPointerException("delegates");
        this.listeners = listeners;
    }

    public void syntaxError(Recognizer<?, ?> recognizer, Object symbol, int line, int column, String message,
            RecognitionException error) {
        // A listener may add or remove listeners.
        for (ANTLRErrorListener listener : new ArrayList<ANTLRErrorListener>(listeners)) {
            listener.syntaxError(recognizer, symbol, line, column, message, error);
        }
    }
}
