package org.antlr.v4.runtime.atn;

public enum PredictionMode { SLL, LL, LL_EXACT_AMBIG_DETECTION }
