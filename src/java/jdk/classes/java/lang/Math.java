package java.lang;

public final class Math {
    public static final double PI = 3.141592653589793;
    public static final double E = 2.718281828459045;

    public static int abs(int a) { return a < 0 ? -a : a; }
    public static int max(int a, int b) { return a > b ? a : b; }
    public static int min(int a, int b) { return a < b ? a : b; }
    public static int floorDiv(int a, int b) { return a % b != 0 && (a < 0) != (b < 0) ? a / b - 1 : a / b; }
    public static int floorMod(int a, int b) { return a - floorDiv(a, b) * b; }
    public static int addExact(int a, int b) { return toIntExact((long) a + b); }
    public static int subtractExact(int a, int b) { return toIntExact((long) a - b); }
    public static int multiplyExact(int a, int b) { return toIntExact((long) a * b); }
    public static int negateExact(int a) { return subtractExact(0, a); }
    public static int incrementExact(int a) { return addExact(a, 1); }

    public static long abs(long a) { return a < 0 ? -a : a; }
    public static long max(long a, long b) { return a > b ? a : b; }
    public static long min(long a, long b) { return a < b ? a : b; }
    public static long floorDiv(long a, long b) { return a % b != 0 && (a < 0) != (b < 0) ? a / b - 1 : a / b; }
    public static long floorMod(long a, long b) { return a - floorDiv(a, b) * b; }
    public static native long addExact(long a, long b);
    public static native long subtractExact(long a, long b);
    public static native long multiplyExact(long a, long b);
    public static long negateExact(long a) { return subtractExact(0, a); }
    public static long incrementExact(long a) { return addExact(a, 1); }

    public static native double abs(double a);
    public static native double floor(double a);
    public static native double ceil(double a);
    public static native double rint(double a);
    public static native double sqrt(double a);
    public static native double cbrt(double a);
    public static native double exp(double a);
    public static native double log(double a);
    public static native double log10(double a);
    public static native double sin(double a);
    public static native double cos(double a);
    public static native double tan(double a);
    public static native double atan(double a);
    public static native double pow(double a, double b);
    public static double signum(double a) { return a > 0 ? 1.0 : a < 0 ? -1.0 : a; }
    public static double max(double a, double b) { return a != a || (b == b && Double.compare(a, b) > 0) ? a : b; }
    public static double min(double a, double b) { return -max(-a, -b); }
    public static long round(double a) { return (long) floor(a) + (a - floor(a) >= 0.5 ? 1 : 0); }

    public static float abs(float a) { return (float) abs((double) a); }
    public static float max(float a, float b) { return (float) max((double) a, (double) b); }
    public static float min(float a, float b) { return (float) min((double) a, (double) b); }
    public static int round(float a) { return (int) (double) round((double) a); }

    public static int floorMod(long a, int b) { return (int) floorMod(a, (long) b); }

    public static int toIntExact(long a) {
        if ((int) a != a) throw new ArithmeticException("integer overflow");
        return (int) a;
    }
}
