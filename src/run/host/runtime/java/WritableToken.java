package org.antlr.v4.runtime;

public interface WritableToken extends Token {
    void setText(String text);
    void setType(int type);
    void setLine(int line);
    void setCharPositionInLine(int column);
    void setChannel(int channel);
    void setTokenIndex(int index);
}
