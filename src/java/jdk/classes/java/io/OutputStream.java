package java.io;

public abstract class OutputStream implements Closeable {
    public abstract void write(int octet) throws IOException;
    public void flush() {}
    public void close() {}
}
