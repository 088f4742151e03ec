package org.antlr.v4.runtime.atn;

/** Keeps the mode for code that asks for it. The engine always predicts with full context. */
public class ParserATNSimulator {
    private PredictionMode mode;

    public PredictionMode getPredictionMode() { return mode == null ? PredictionMode.LL : mode; }
    public void setPredictionMode(PredictionMode mode) { this.mode = mode; }
    public void clearDFA() {}
    public void reset() {}
}
