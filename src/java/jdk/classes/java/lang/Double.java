package java.lang;

public final class Double extends Number implements Comparable<Double> {
    private final double value;

    public Double(double value) { this.value = value; }
    public Double(String text) { this.value = parseDouble(text); }

    public int intValue() { return (int) value; }
    public long longValue() { return (long) value; }
    public float floatValue() { return (float) value; }
    public double doubleValue() { return value; }
    public int compareTo(Double other) { return compare(value, other.value); }
    public boolean equals(Object other) { return other instanceof Double && compare(value, ((Double) other).value) == 0; }
    public int hashCode() { return hashCode(value); }
    public String toString() { return String.valueOf(value); }

    public static Double valueOf(double value) { return value; }
    public static Double valueOf(String text) { return parseDouble(text); }
    public static String toString(double value) { return String.valueOf(value); }

    public static final double MAX_VALUE = 1.7976931348623157e308;
    public static final double MIN_VALUE = 4.9e-324;
    public static final double POSITIVE_INFINITY = 1.0 / 0.0;
    public static final double NEGATIVE_INFINITY = -1.0 / 0.0;
    public static final double NaN = 0.0 / 0.0;

    public boolean isNaN() { return isNaN(value); }
    public boolean isInfinite() { return isInfinite(value); }

    public static native double parseDouble(String text);
    public static native long doubleToLongBits(double value);
    public static native double longBitsToDouble(long bits);
    public static boolean isNaN(double value) { return value != value; }
    public static boolean isInfinite(double value) { return Math.abs(value) > MAX_VALUE; }
    public static boolean isFinite(double value) { return Math.abs(value) <= MAX_VALUE; }
    public static int hashCode(double value) { return Long.hashCode(doubleToLongBits(value)); }
    public static int compare(double a, double b) { return a < b ? -1 : a > b ? 1 : Long.compare(doubleToLongBits(a), doubleToLongBits(b)); }
    public static double max(double a, double b) { return Math.max(a, b); }
    public static double min(double a, double b) { return Math.min(a, b); }
    public static double sum(double a, double b) { return a + b; }

    /** The digits of a finite number without its sign, as `%f` prints them. */
    static native String $fixed(double value, int precision);
}
