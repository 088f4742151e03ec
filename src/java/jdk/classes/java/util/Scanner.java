package java.util;

import java.io.Closeable;
import java.io.File;
import java.io.FileReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.nio.file.Files;
import java.nio.file.Path;

/** Reads lines, and words between blanks. */
public final class Scanner implements Iterator<String>, Closeable {
    private final String text;
    private int position;

    public Scanner(String text) { this.text = text; }
    public Scanner(Reader source) throws IOException { this(source.$rest()); }
    public Scanner(File file) throws IOException { this(new FileReader(file)); }
    public Scanner(Path path) throws IOException { this(Files.readString(path)); }
    public Scanner(InputStream source) throws IOException { this(new InputStreamReader(source)); }

    public boolean hasNextLine() { return position < text.length(); }
    public boolean hasNext() { return wordStart() < text.length(); }
    public void close() {}

    public String nextLine() {
        if (!hasNextLine()) throw new NoSuchElementException("No line found");
        int start = position;
        while (hasNextLine() && !isLineEnd(text.charAt(position))) position++;
        String line = text.substring(start, position);
        if (hasNextLine()) position += text.startsWith("\r\n", position) ? 2 : 1;
        return line;
    }

    public String next() {
        if (!hasNext()) throw new NoSuchElementException();
        int start = wordStart();
        position = start;
        while (position < text.length() && !Character.isWhitespace(text.charAt(position))) position++;
        return text.substring(start, position);
    }

    private static boolean isLineEnd(char unit) { return unit == '\n' || unit == '\r' || unit == 0x85 || unit == 0x2028 || unit == 0x2029; }

    private int wordStart() {
        int start = position;
        while (start < text.length() && Character.isWhitespace(text.charAt(start))) start++;
        return start;
    }
}
