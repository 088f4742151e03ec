package org.antlr.v4.runtime;

import org.antlr.v4.runtime.misc.Interval;

public interface TokenStream extends IntStream {
    Token LT(int offset);
    Token get(int index);
    TokenSource getTokenSource();
    String getText(Interval interval);
    String getText();
    String getText(RuleContext context);
    String getText(Token start, Token stop);
}
