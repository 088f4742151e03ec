package java.io;

public abstract class Writer implements Closeable, Appendable {
    public abstract void write(String text);
    public void write(int unit) { write(String.valueOf((char) unit)); }
    public void write(char[] units) { write(String.valueOf(units)); }
    public Writer append(char unit) { return append(String.valueOf(unit)); }
    public void flush() {}
    public void close() {}

    public Writer append(CharSequence text) {
        write(String.valueOf(text));
        return this;
    }
}
