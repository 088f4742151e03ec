package org.antlr.v4.runtime;

import org.antlr.v4.runtime.misc.Interval;

/** Only natives make one. Its characters are the payload of `$characters`. */
public final class CodePointCharStream implements CharStream {
    Object $characters;
    protected int size;
    protected String name;
    protected int position;

    public native int LA(int offset);
    public native String getText(Interval interval);

    public void consume() {
        if (position >= size) throw new IllegalStateException("cannot consume EOF");
        position++;
    }

    public int index() { return position; }
    public int size() { return size; }
    public int mark() { return -1; }
    public void release(int marker) {}
    public void seek(int index) { position = index; }
    public String getSourceName() { return name == null || name.isEmpty() ? UNKNOWN_SOURCE_NAME : name; }
    public String toString() { return getText(Interval.of(0, size - 1)); }
}
