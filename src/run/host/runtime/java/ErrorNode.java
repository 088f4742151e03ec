package org.antlr.v4.runtime.tree;

/** No tree that host code sees has one, since the first syntax error ends its run. */
public interface ErrorNode extends TerminalNode {}
