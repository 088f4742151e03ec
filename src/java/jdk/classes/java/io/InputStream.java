package java.io;

import java.nio.charset.StandardCharsets;

public abstract class InputStream implements Closeable {
    public abstract int read() throws IOException;
    public int read(byte[] target) throws IOException { return read(target, 0, target.length); }
    public int available() throws IOException { return 0; }
    public void close() throws IOException {}

    public int read(byte[] target, int at, int count) throws IOException {
        for (int done = 0; done < count; done++) {
            int octet = read();
            if (octet < 0) return done == 0 ? -1 : done;
            target[at + done] = (byte) octet;
        }
        return count;
    }

    public byte[] readAllBytes() throws IOException {
        StringBuilder octets = new StringBuilder();
        for (int octet = read(); octet >= 0; octet = read()) octets.append((char) octet);
        return octets.toString().getBytes(StandardCharsets.ISO_8859_1);
    }
}
