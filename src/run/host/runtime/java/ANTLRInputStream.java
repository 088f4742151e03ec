package org.antlr.v4.runtime;

import java.io.InputStream;
import java.io.Reader;
import org.antlr.v4.runtime.misc.Interval;

/** A stream of UTF-16 units. Its fields are ANTLR's, since subclasses that fold case read them. */
public class ANTLRInputStream implements CharStream {
    protected char[] data;
    protected int n;
    protected int p;
    public String name;

    public ANTLRInputStream() {}
    public ANTLRInputStream(String text) { this(text.toCharArray(), text.length()); }
    public ANTLRInputStream(Reader reader) { this(CharStreams.$readAll(reader)); }
    public ANTLRInputStream(InputStream bytes) { this(new String(bytes.readAllBytes(), "UTF-8")); }

    public ANTLRInputStream(char[] data, int length) {
        this.data = data;
        n = length;
    }

    public void consume() {
        if (p >= n) throw new IllegalStateException("cannot consume EOF");
        p++;
    }

    public int LA(int offset) {
        if (offset == 0) return 0;
        int at = offset > 0 ? p + offset - 1 : p + offset;
        return at < 0 || at >= n ? EOF : data[at];
    }

    public String getText(Interval interval) {
        if (interval.a >= n) return "";
        return new String(data, interval.a, Math.min(interval.b, n - 1) + 1 - interval.a);
    }

    public void reset() { p = 0; }
    public int LT(int offset) { return LA(offset); }
    public int index() { return p; }
    public int size() { return n; }
    public int mark() { return -1; }
    public void release(int marker) {}
    public void seek(int index) { p = Math.min(index, n); }
    public String getSourceName() { return name == null || name.isEmpty() ? UNKNOWN_SOURCE_NAME : name; }
    public String toString() { return new String(data); }
}
