package java.lang;

public final class Long extends Number implements Comparable<Long> {
    private final long value;

    public Long(long value) { this.value = value; }
    public Long(String text) { this.value = parseLong(text); }

    public int intValue() { return (int) value; }
    public long longValue() { return value; }
    public float floatValue() { return (float) value; }
    public double doubleValue() { return (double) value; }
    public int compareTo(Long other) { return compare(value, other.value); }
    public boolean equals(Object other) { return other instanceof Long && compare(value, ((Long) other).value) == 0; }
    public int hashCode() { return hashCode(value); }
    public String toString() { return String.valueOf(value); }

    public static Long valueOf(long value) { return value; }
    public static Long valueOf(String text) { return parseLong(text); }
    public static String toString(long value) { return String.valueOf(value); }

    public static final long MIN_VALUE = 0x8000000000000000L;
    public static final long MAX_VALUE = 0x7fffffffffffffffL;
    public static final int SIZE = 64;
    public static final int BYTES = 8;

    public static Long valueOf(String text, int radix) { return parseLong(text, radix); }
    public static long parseLong(String text) { return $parse(text, 10, MIN_VALUE, MAX_VALUE); }
    public static long parseLong(String text, int radix) { return $parse(text, radix, MIN_VALUE, MAX_VALUE); }
    public static Long decode(String text) { return $decode(text, MIN_VALUE, MAX_VALUE); }
    public static int compare(long a, long b) { return a < b ? -1 : a > b ? 1 : 0; }
    public static int hashCode(long value) { return (int) (value ^ (value >>> 32)); }
    public static long max(long a, long b) { return Math.max(a, b); }
    public static long min(long a, long b) { return Math.min(a, b); }
    public static long sum(long a, long b) { return a + b; }
    public static int signum(long value) { return compare(value, 0L); }
    public static int compareUnsigned(long a, long b) { return compare(a + MIN_VALUE, b + MIN_VALUE); }
    public static long parseUnsignedLong(String text) { return parseUnsignedLong(text, 10); }
    public static long parseUnsignedLong(String text, int radix) { return $parse(text, radix, 0L, -1L); }
    public static String toUnsignedString(long value) { return toUnsignedString(value, 10); }
    public static String toHexString(long value) { return toUnsignedString(value, 16); }
    public static String toOctalString(long value) { return toUnsignedString(value, 8); }
    public static String toBinaryString(long value) { return toUnsignedString(value, 2); }
    public static String toString(long value, int radix) { return value < 0 ? "-" + toUnsignedString(-value, radix) : toUnsignedString(value, radix); }
    public static long highestOneBit(long value) { return value == 0 ? 0L : MIN_VALUE >>> numberOfLeadingZeros(value); }
    public static long lowestOneBit(long value) { return value & -value; }
    public static native String toUnsignedString(long value, int radix);
    public static native int bitCount(long value);
    public static native int numberOfLeadingZeros(long value);
    public static native int numberOfTrailingZeros(long value);

    /** `max` is unsigned. */
    static native long $parse(String text, int radix, long min, long max);

    static long $decode(String text, long min, long max) {
        String sign = text.startsWith("-") || text.startsWith("+") ? text.substring(0, 1) : "";
        String rest = text.substring(sign.length());
        int radix = 10;
        if (rest.startsWith("0x") || rest.startsWith("0X") || rest.startsWith("#")) {
            radix = 16;
            rest = rest.substring(rest.startsWith("#") ? 1 : 2);
        } else if (rest.startsWith("0")) {
            radix = 8;
        }
        if (rest.startsWith("-") || rest.startsWith("+")) throw new NumberFormatException("Sign character in wrong position");
        return $parse(sign + rest, radix, min, max);
    }
}
