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

    public String toStringTree(Parser parser) {
        StringBuilder text = new StringBuilder();
        write(this, parser.getRuleNames(), text);
        return text.toString();
    }

    private static void write(ParseTree node, String[] ruleNames, StringBuilder text) {
        if (!(node instanceof RuleContext rule)) {
            text.append(node.getText().replace("\t", "\\t").replace("\n", "\\n").replace("\r", "\\r"));
            return;
        }
        if (rule.getChildCount() > 0) text.append('(');
        text.append(ruleNames[rule.getRuleIndex()]);
        for (int i = 0; i < rule.getChildCount(); i++) write(rule.getChild(i), ruleNames, text.append(' '));
        if (rule.getChildCount() > 0) text.append(')');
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
