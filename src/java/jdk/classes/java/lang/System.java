package java.lang;

import java.io.PrintStream;
import java.util.Collections;
import java.util.Map;
import java.util.Objects;

public final class System {
    public static final PrintStream out = new PrintStream();
    public static final PrintStream err = new PrintStream();

    /** The clock moves only when it is read, so that every run sees the same times. */
    private static long milliseconds;

    /** Ends the run of this code. Java cannot catch that. */
    public static native void $unsupported(String reason);

    public static native void arraycopy(Object source, int from, Object target, int to, int count);
    public static native int identityHashCode(Object value);
    public static native String getProperty(String name);
    private static native void $store(String name, String value);

    public static String getenv(String name) { return null; }
    public static Map<String, String> getenv() { return Collections.emptyMap(); }
    public static String lineSeparator() { return "\n"; }
    public static long currentTimeMillis() { return ++milliseconds; }
    public static long nanoTime() { return currentTimeMillis() * 1000000L; }
    public static void gc() {}
    public static void exit(int status) { throw new SystemExit("the code called System.exit(" + status + ")"); }
    public static void load(String path) { $unsupported("host code may not load a native library"); }
    public static void loadLibrary(String name) { load(name); }

    public static String getProperty(String name, String otherwise) {
        String value = getProperty(name);
        return value == null ? otherwise : value;
    }

    public static String setProperty(String name, String value) {
        String old = getProperty(name);
        $store(name, Objects.requireNonNull(value));
        return old;
    }

    public static String clearProperty(String name) {
        String old = getProperty(name);
        $store(name, null);
        return old;
    }
}
