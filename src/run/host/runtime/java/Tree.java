package org.antlr.v4.runtime.tree;

public interface Tree {
    Tree getParent();
    Object getPayload();
    Tree getChild(int index);
    int getChildCount();
}
