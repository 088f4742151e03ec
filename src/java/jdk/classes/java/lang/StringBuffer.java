package java.lang;

/** There is one thread, so it is a builder. */
public final class StringBuffer extends StringBuilder {
    public StringBuffer() {}
    public StringBuffer(int capacity) { super(capacity); }
    public StringBuffer(CharSequence text) { super(text); }
}
