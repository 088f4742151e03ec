package java.io;

import java.util.stream.Stream;

public class BufferedReader extends StringReader {
    public BufferedReader(Reader source) throws IOException { super(source.$rest()); }
    public BufferedReader(Reader source, int size) throws IOException { this(source); }

    public Stream<String> lines() { return $rest().lines(); }

    public String readLine() {
        if (!ready()) return null;
        int start = position;
        while (ready() && text.charAt(position) != '\n' && text.charAt(position) != '\r') position++;
        String line = text.substring(start, position);
        if (ready()) position += text.startsWith("\r\n", position) ? 2 : 1;
        return line;
    }
}
