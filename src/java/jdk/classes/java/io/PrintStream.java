package java.io;

import java.nio.file.Files;
import java.util.Locale;

/** Standard output or error. What is printed goes nowhere, but is still worked out, since that can throw. */
public class PrintStream extends OutputStream {
    public PrintStream() {}
    public PrintStream(String path) { this(new File(path)); }
    public PrintStream(File file) { Files.$refuseWriting(); }

    public void write(int octet) {}
    public void println() {}
    public void println(Object value) { String.valueOf(value); }
    public void print(Object value) { String.valueOf(value); }
    public PrintStream append(CharSequence text) { return this; }
    public PrintStream append(char unit) { return this; }
    public PrintStream format(String format, Object... arguments) { return append(String.format(format, arguments)); }
    public PrintStream printf(String format, Object... arguments) { return format(format, arguments); }
    public PrintStream printf(Locale locale, String format, Object... arguments) { return format(format, arguments); }
}
