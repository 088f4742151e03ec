package org.antlr.v4.runtime;

import java.util.ArrayList;
import java.util.List;
import org.antlr.v4.runtime.misc.Interval;
import org.antlr.v4.runtime.tree.ParseTree;
import org.antlr.v4.runtime.tree.TerminalNode;

public class ParserRuleContext extends RuleContext {
    /** Null until the first child is added. */
    public List<ParseTree> children;
    public Token start;
    public Token stop;
    public RecognitionException exception;

    public ParserRuleContext() {}

    public ParserRuleContext(ParserRuleContext parent, int invokingState) {
        super(parent, invokingState);
    }

    /** Takes the place of a context that has no children yet. */
    public void copyFrom(ParserRuleContext other) {
        parent = other.parent;
        invokingState = other.invokingState;
        start = other.start;
        stop = other.stop;
    }

    /** Changes only the tree that host code sees. */
    <T extends ParseTree> T $addChild(T child) {
        if (children == null) children = new ArrayList<>();
        children.add(child);
        return child;
    }

    public ParserRuleContext getParent() { return (ParserRuleContext) parent; }
    public Token getStart() { return start; }
    public Token getStop() { return stop; }
    public int getChildCount() { return children == null ? 0 : children.size(); }

    public ParseTree getChild(int index) {
        return index >= 0 && index < getChildCount() ? children.get(index) : null;
    }

    public <T extends ParseTree> T getChild(Class<? extends T> type, int index) {
        return getRuleContext(type, index);
    }

    public <T> T getRuleContext(Class<? extends T> type, int index) {
        for (int i = 0; i < getChildCount(); i++) {
            if (type.isInstance(children.get(i)) && index-- == 0) return (T) children.get(i);
        }
        return null;
    }

    public <T> List<T> getRuleContexts(Class<? extends T> type) {
        List<T> found = new ArrayList<>();
        for (int i = 0; i < getChildCount(); i++) {
            if (type.isInstance(children.get(i))) found.add((T) children.get(i));
        }
        return found;
    }

    public TerminalNode getToken(int type, int index) {
        for (int i = 0; i < getChildCount(); i++) {
            if (children.get(i) instanceof TerminalNode leaf && leaf.getSymbol().getType() == type && index-- == 0) {
                return leaf;
            }
        }
        return null;
    }

    public List<TerminalNode> getTokens(int type) {
        List<TerminalNode> found = new ArrayList<>();
        for (int i = 0; i < getChildCount(); i++) {
            if (children.get(i) instanceof TerminalNode leaf && leaf.getSymbol().getType() == type) found.add(leaf);
        }
        return found;
    }

    public Interval getSourceInterval() {
        if (start == null) return Interval.of(-1, -2);
        int first = start.getTokenIndex();
        return Interval.of(first, stop == null ? first - 1 : Math.max(first - 1, stop.getTokenIndex()));
    }
}
