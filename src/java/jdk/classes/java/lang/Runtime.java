package java.lang;

public class Runtime {
    public static Runtime getRuntime() { return new Runtime(); }
    public int availableProcessors() { return 1; }
    public void exit(int status) { System.exit(status); }
    public void halt(int status) { System.exit(status); }
    public Object exec(Object command, Object... options) { return new ProcessBuilder(); }
}
