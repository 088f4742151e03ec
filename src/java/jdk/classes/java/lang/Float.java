package java.lang;

public final class Float extends Number implements Comparable<Float> {
    private final float value;

    public Float(float value) { this.value = value; }
    public Float(String text) { this.value = parseFloat(text); }

    public int intValue() { return (int) value; }
    public long longValue() { return (long) value; }
    public float floatValue() { return value; }
    public double doubleValue() { return (double) value; }
    public int compareTo(Float other) { return compare(value, other.value); }
    public boolean equals(Object other) { return other instanceof Float && compare(value, ((Float) other).value) == 0; }
    public int hashCode() { return hashCode(value); }
    public String toString() { return String.valueOf(value); }

    public static Float valueOf(float value) { return value; }
    public static Float valueOf(String text) { return parseFloat(text); }
    public static String toString(float value) { return String.valueOf(value); }

    public static final float MAX_VALUE = 3.4028235e38f;
    public static final float MIN_VALUE = 1.4e-45f;
    public static final float POSITIVE_INFINITY = 1.0f / 0.0f;
    public static final float NEGATIVE_INFINITY = -1.0f / 0.0f;
    public static final float NaN = 0.0f / 0.0f;

    public boolean isNaN() { return isNaN(value); }
    public boolean isInfinite() { return isInfinite(value); }

    public static native float parseFloat(String text);
    public static native int floatToIntBits(float value);
    public static native float intBitsToFloat(int bits);
    public static boolean isNaN(float value) { return value != value; }
    public static boolean isInfinite(float value) { return Math.abs(value) > MAX_VALUE; }
    public static boolean isFinite(float value) { return Math.abs(value) <= MAX_VALUE; }
    public static int hashCode(float value) { return floatToIntBits(value); }
    public static int compare(float a, float b) { return a < b ? -1 : a > b ? 1 : Long.compare(floatToIntBits(a), floatToIntBits(b)); }
    public static float max(float a, float b) { return Math.max(a, b); }
    public static float min(float a, float b) { return Math.min(a, b); }
    public static float sum(float a, float b) { return a + b; }
}
