package org.antlr.v4.runtime;

/** Prints nothing, since msll words the errors itself. */
public class ConsoleErrorListener extends BaseErrorListener {
    public static final ConsoleErrorListener INSTANCE = new ConsoleErrorListener();
}
