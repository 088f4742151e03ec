package java.lang;

public final class Byte extends Number implements Comparable<Byte> {
    private final byte value;

    public Byte(byte value) { this.value = value; }
    public Byte(String text) { this.value = parseByte(text); }

    public int intValue() { return (int) value; }
    public long longValue() { return (long) value; }
    public float floatValue() { return (float) value; }
    public double doubleValue() { return (double) value; }
    public int compareTo(Byte other) { return compare(value, other.value); }
    public boolean equals(Object other) { return other instanceof Byte && compare(value, ((Byte) other).value) == 0; }
    public int hashCode() { return hashCode(value); }
    public String toString() { return String.valueOf(value); }

    public static Byte valueOf(byte value) { return value; }
    public static Byte valueOf(String text) { return parseByte(text); }
    public static String toString(byte value) { return String.valueOf(value); }

    public static final byte MIN_VALUE = -128;
    public static final byte MAX_VALUE = 127;
    public static final int SIZE = 8;
    public static final int BYTES = 1;

    public static Byte valueOf(String text, int radix) { return parseByte(text, radix); }
    public static byte parseByte(String text) { return (byte) Long.$parse(text, 10, MIN_VALUE, MAX_VALUE); }
    public static byte parseByte(String text, int radix) { return (byte) Long.$parse(text, radix, MIN_VALUE, MAX_VALUE); }
    public static Byte decode(String text) { return (byte) Long.$decode(text, MIN_VALUE, MAX_VALUE); }
    public static int compare(byte a, byte b) { return a - b; }
    public static int hashCode(byte value) { return value; }
    public static int toUnsignedInt(byte value) { return value & 0xff; }
}
