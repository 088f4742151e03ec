package java.io;

public class BufferedInputStream extends ByteArrayInputStream {
    public BufferedInputStream(InputStream source) throws IOException { super(source.readAllBytes()); }
}
