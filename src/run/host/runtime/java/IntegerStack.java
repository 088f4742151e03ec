package org.antlr.v4.runtime.misc;

public class IntegerStack extends IntegerList {
    public IntegerStack() {}
    public IntegerStack(int capacity) {}
    public IntegerStack(IntegerStack other) { addAll(other); }

    public final void push(int value) { add(value); }
    public final int pop() { return removeAt(count - 1); }
    public final int peek() { return get(count - 1); }
}
