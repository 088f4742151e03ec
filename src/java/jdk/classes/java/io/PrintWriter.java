package java.io;

public class PrintWriter extends BufferedWriter {
    public PrintWriter(Writer target) { super(target); }
    public PrintWriter(Writer target, boolean flushes) { super(target); }
    public PrintWriter(String path, Object... options) { super(new FileWriter(path)); }
    public PrintWriter(File file, Object... options) { super(new FileWriter(file)); }
    public PrintWriter(PrintStream console, Object... options) { super(new StringWriter()); }

    public void print(char[] units) { write(units); }
    public void print(Object value) { write(String.valueOf(value)); }
    public void println() { newLine(); }
    public void println(Object value) { write(value + "\n"); }
    public PrintWriter format(String format, Object... arguments) { return printf(format, arguments); }

    public PrintWriter printf(String format, Object... arguments) {
        write(String.format(format, arguments));
        return this;
    }
}
