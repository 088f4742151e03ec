package org.antlr.v4.runtime;

public class DiagnosticErrorListener extends BaseErrorListener {
    protected final boolean exactOnly;

    public DiagnosticErrorListener() { this(true); }
    public DiagnosticErrorListener(boolean exactOnly) { this.exactOnly = exactOnly; }
}
