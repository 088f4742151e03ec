package org.antlr.v4.runtime;

public interface Vocabulary {
    int getMaxTokenType();
    String getLiteralName(int type);
    String getSymbolicName(int type);
    String getDisplayName(int type);
}
