package java.lang;

public final class Integer extends Number implements Comparable<Integer> {
    private final int value;

    public Integer(int value) { this.value = value; }
    public Integer(String text) { this.value = parseInt(text); }

    public int intValue() { return value; }
    public long longValue() { return (long) value; }
    public float floatValue() { return (float) value; }
    public double doubleValue() { return (double) value; }
    public int compareTo(Integer other) { return compare(value, other.value); }
    public boolean equals(Object other) { return other instanceof Integer && compare(value, ((Integer) other).value) == 0; }
    public int hashCode() { return hashCode(value); }
    public String toString() { return String.valueOf(value); }

    public static Integer valueOf(int value) { return value; }
    public static Integer valueOf(String text) { return parseInt(text); }
    public static String toString(int value) { return String.valueOf(value); }

    public static final int MIN_VALUE = 0x80000000;
    public static final int MAX_VALUE = 0x7fffffff;
    public static final int SIZE = 32;
    public static final int BYTES = 4;

    public static Integer valueOf(String text, int radix) { return parseInt(text, radix); }
    public static int parseInt(String text) { return (int) Long.$parse(text, 10, MIN_VALUE, MAX_VALUE); }
    public static int parseInt(String text, int radix) { return (int) Long.$parse(text, radix, MIN_VALUE, MAX_VALUE); }
    public static Integer decode(String text) { return (int) Long.$decode(text, MIN_VALUE, MAX_VALUE); }
    public static int compare(int a, int b) { return a < b ? -1 : a > b ? 1 : 0; }
    public static int hashCode(int value) { return value; }
    public static int max(int a, int b) { return Math.max(a, b); }
    public static int min(int a, int b) { return Math.min(a, b); }
    public static int sum(int a, int b) { return a + b; }
    public static int signum(int value) { return compare(value, 0); }
    public static long toUnsignedLong(int value) { return value & 0xffffffffL; }
    public static int compareUnsigned(int a, int b) { return compare(a + MIN_VALUE, b + MIN_VALUE); }
    public static int parseUnsignedInt(String text) { return parseUnsignedInt(text, 10); }
    public static int parseUnsignedInt(String text, int radix) { return (int) Long.$parse(text, radix, 0L, 0xffffffffL); }
    public static String toString(int value, int radix) { return Long.toString(value, radix); }
    public static String toUnsignedString(int value) { return Long.toString(toUnsignedLong(value)); }
    public static String toHexString(int value) { return Long.toHexString(toUnsignedLong(value)); }
    public static String toOctalString(int value) { return Long.toOctalString(toUnsignedLong(value)); }
    public static String toBinaryString(int value) { return Long.toBinaryString(toUnsignedLong(value)); }
    public static int bitCount(int value) { return Long.bitCount(toUnsignedLong(value)); }
    public static int numberOfLeadingZeros(int value) { return Long.numberOfLeadingZeros(toUnsignedLong(value)) - 32; }
    public static int numberOfTrailingZeros(int value) { return value == 0 ? 32 : Long.numberOfTrailingZeros(value); }
    public static int highestOneBit(int value) { return (int) Long.highestOneBit(toUnsignedLong(value)); }
    public static int lowestOneBit(int value) { return value & -value; }
    public static int rotateLeft(int value, int by) { return (value << by) | (value >>> -by); }
    public static int rotateRight(int value, int by) { return rotateLeft(value, -by); }
    public static Integer getInteger(String property) { return getInteger(property, (Integer) null); }
    public static Integer getInteger(String property, int otherwise) { return getInteger(property, valueOf(otherwise)); }

    public static Integer getInteger(String property, Integer otherwise) {
        String text = System.getProperty(property);
        if (text == null) return otherwise;
        try {
            return decode(text);
        } catch (NumberFormatException e) {
            return otherwise;
        }
    }
}
