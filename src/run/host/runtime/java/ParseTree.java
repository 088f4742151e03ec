package org.antlr.v4.runtime.tree;

import org.antlr.v4.runtime.RuleContext;
import org.antlr.v4.runtime.misc.Interval;

public interface ParseTree extends Tree {
    ParseTree getParent();
    ParseTree getChild(int index);
    void setParent(RuleContext parent);
    Interval getSourceInterval();
    String getText();
}
