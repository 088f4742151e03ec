package org.antlr.v4.runtime;

import org.antlr.v4.runtime.tree.ParseTree;
import org.antlr.v4.runtime.tree.RuleNode;

public class RuleContext implements RuleNode {
    public RuleContext parent;
    /** Negative for the rule that a parse starts with. msll does not have ANTLR's state numbers. */
    public int invokingState = -1;

    public RuleContext() {}

    public RuleContext(RuleContext parent, int invokingState) {
        this.parent = parent;
        this.invokingState = invokingState;
    }

    public int depth() {
        int depth = 0;
        for (RuleContext context = this; context != null; context = context.parent) depth++;
        return depth;
    }

    public String getText() {
        StringBuilder text = new StringBuilder();
        for (int i = 0; i < getChildCount(); i++) text.append(getChild(i).getText());
        return text.toString();
    }

    public boolean isEmpty() { return invokingState == -1; }
    public RuleContext getRuleContext() { return this; }
    public RuleContext getPayload() { return this; }
    public RuleContext getParent() { return parent; }
    public void setParent(RuleContext parent) { this.parent = parent; }
    public int getRuleIndex() { return -1; }
    public int getAltNumber() { return 0; }
    public void setAltNumber(int number) {}
    public ParseTree getChild(int index) { return null; }
    public int getChildCount() { return 0; }
}
