package java.lang;

public final class Short extends Number implements Comparable<Short> {
    private final short value;

    public Short(short value) { this.value = value; }
    public Short(String text) { this.value = parseShort(text); }

    public int intValue() { return (int) value; }
    public long longValue() { return (long) value; }
    public float floatValue() { return (float) value; }
    public double doubleValue() { return (double) value; }
    public int compareTo(Short other) { return compare(value, other.value); }
    public boolean equals(Object other) { return other instanceof Short && compare(value, ((Short) other).value) == 0; }
    public int hashCode() { return hashCode(value); }
    public String toString() { return String.valueOf(value); }

    public static Short valueOf(short value) { return value; }
    public static Short valueOf(String text) { return parseShort(text); }
    public static String toString(short value) { return String.valueOf(value); }

    public static final short MIN_VALUE = -32768;
    public static final short MAX_VALUE = 32767;
    public static final int SIZE = 16;
    public static final int BYTES = 2;

    public static Short valueOf(String text, int radix) { return parseShort(text, radix); }
    public static short parseShort(String text) { return (short) Long.$parse(text, 10, MIN_VALUE, MAX_VALUE); }
    public static short parseShort(String text, int radix) { return (short) Long.$parse(text, radix, MIN_VALUE, MAX_VALUE); }
    public static Short decode(String text) { return (short) Long.$decode(text, MIN_VALUE, MAX_VALUE); }
    public static int compare(short a, short b) { return a - b; }
    public static int hashCode(short value) { return value; }
    public static int toUnsignedInt(short value) { return value & 0xffff; }
}
