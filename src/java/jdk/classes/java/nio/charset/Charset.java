package java.nio.charset;

public final class Charset {
    private final String name;

    Charset(String name) { this.name = name; }

    /** If strict, bytes that are not of the charset throw. Otherwise they become U+FFFD. */
    public static native String $decode(byte[] bytes, String charset, boolean isStrict);
    public static native byte[] $encode(String text, String charset);

    public static Charset defaultCharset() { return StandardCharsets.UTF_8; }
    public String name() { return name; }
    public String toString() { return name; }

    public static Charset forName(String name) {
        String key = name.toUpperCase().replace("-", "").replace("_", "");
        if (key.equals("USASCII") || key.equals("ASCII")) return StandardCharsets.US_ASCII;
        if (key.equals("ISO88591") || key.equals("LATIN1")) return StandardCharsets.ISO_8859_1;
        if (!key.equals("UTF8")) System.$unsupported("the charset `" + name + "` is not available");
        return StandardCharsets.UTF_8;
    }
}
