package java.io;

public class StringWriter extends Writer {
    private final StringBuffer buffer = new StringBuffer();

    public void write(String text) { buffer.append(text); }
    public StringBuffer getBuffer() { return buffer; }
    public String toString() { return buffer.toString(); }
}
