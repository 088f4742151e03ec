package java.io;

public class BufferedWriter extends Writer {
    private final Writer target;

    public BufferedWriter(Writer target) { this.target = target; }

    public void write(String text) { target.write(text); }
    public void newLine() { write("\n"); }
}
