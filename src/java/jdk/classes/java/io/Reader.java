package java.io;

public abstract class Reader implements Closeable {
    public abstract int read(char[] target, int at, int count) throws IOException;
    public int read(char[] target) throws IOException { return read(target, 0, target.length); }
    public void close() throws IOException {}

    public int read() throws IOException {
        char[] unit = new char[1];
        return read(unit, 0, 1) < 0 ? -1 : (int) unit[0];
    }

    /** All that is left. */
    public String $rest() throws IOException {
        StringBuilder text = new StringBuilder();
        for (int unit = read(); unit >= 0; unit = read()) text.append((char) unit);
        return text.toString();
    }
}
