package org.antlr.v4.runtime;

import org.antlr.v4.runtime.misc.Interval;

public interface CharStream extends IntStream {
    String getText(Interval interval);
}
