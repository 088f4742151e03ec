package org.antlr.v4.runtime.tree;

import org.antlr.v4.runtime.RuleContext;
import org.antlr.v4.runtime.Token;
import org.antlr.v4.runtime.misc.Interval;

public class TerminalNodeImpl implements TerminalNode {
    public Token symbol;
    public ParseTree parent;

    public TerminalNodeImpl(Token symbol) { this.symbol = symbol; }

    public Token getSymbol() { return symbol; }
    public Token getPayload() { return symbol; }
    public ParseTree getParent() { return parent; }
    public void setParent(RuleContext parent) { this.parent = parent; }
    public ParseTree getChild(int index) { return null; }
    public int getChildCount() { return 0; }
    public Interval getSourceInterval() { return Interval.of(symbol.getTokenIndex(), symbol.getTokenIndex()); }
    public String getText() { return symbol.getText(); }
    public String toString() { return symbol.getType() == Token.EOF ? "<EOF>" : getText(); }
}
