import java.util.*;
import java.util.function.*;

/** What a random program has to work with. Each overload of `log` shows a static type. */
abstract class State extends Case {
    enum Color { RED, GREEN, BLUE }

    static final int FIVE = 5;
    static final char LETTER = 'k';
    static final String WORD = "ab";
    static byte sByte; static short sShort; static char sChar; static int sInt; static long sLong;
    static float sFloat; static double sDouble; static boolean sBoolean; static String sText;
    static Byte sByteBox; static Character sCharBox; static Integer sIntBox; static Long sLongBox;
    static Double sDoubleBox; static Boolean sBooleanBox;

    byte fByte = -3; short fShort = 300; char fChar = 'f'; int fInt = 11; long fLong = 1L << 40;
    float fFloat = 0.1f; double fDouble = -2.5; boolean fBoolean; String fText = "a";
    Byte fByteBox = 127; Character fCharBox = 'b'; Integer fIntBox = 128; Long fLongBox = 127L;
    Double fDoubleBox = 0.5; Boolean fBooleanBox = true;

    byte[] bytes = {1, -128}; char[] chars = {'x', 65535}; int[] ints = {3, -4, 1000};
    long[] longs = {5, -1}; float[] floats = {1.5f, -0f}; Integer[] boxes = {127, 1000};
    List<Integer> list = new ArrayList<>(List.of(1000, 2));
    List<Character> letters = List.of('p', 'q');
    List<Double> doubles = List.of(1.5, -0.0);

    State() {
        sByte = 100; sShort = -1; sChar = 0; sInt = -7; sLong = 3; sFloat = 3e9f; sDouble = 1e-3;
        sBoolean = true; sText = null; sByteBox = -1; sCharBox = 200; sIntBox = 127; sLongBox = 128L;
        sDoubleBox = -1.0; sBooleanBox = false;
    }

    class Inner {
        final int start;

        Inner(int start) { this.start = start + fInt++; }

        int get() { return start - fByte; }
    }

    class Door implements AutoCloseable {
        final boolean sticks;

        Door(boolean sticks) { this.sticks = sticks; line("open"); }

        public void close() { line("close"); if (sticks) throw new IllegalStateException(); }
    }

    State self() { line("self"); return this; }

    static <T> T same(T value) { return value; }

    static int noted(int value) { log(value); return value; }

    static long asLong(long value) { return value; }

    static double asDouble(double value) { return value; }

    static Color color(int n) { return Color.values()[(n & 0xff) % 3]; }

    static void log(boolean value) { line("boolean " + value); }
    static void log(byte value) { line("byte " + value); }
    static void log(short value) { line("short " + value); }
    static void log(char value) { line("char " + (int) value); }
    static void log(int value) { line("int " + value); }
    static void log(long value) { line("long " + value); }
    // As bits, since the JDKs differ in the digits that they print.
    static void log(float value) { line("float " + Float.floatToIntBits(value)); }
    static void log(double value) { line("double " + Double.doubleToLongBits(value)); }

    static void log(Object value) {
        line(value == null ? "null" : value.getClass().getName());
        if (value instanceof Double || value instanceof Float) log(((Number) value).doubleValue());
        else if (!(value instanceof Throwable)) line("" + value);
    }

    void logAll(Object... locals) {
        Object[] fields = {
            sByte, sShort, sChar, sInt, sLong, sFloat, sDouble, sBoolean, sText, sByteBox, sCharBox, sIntBox,
            sLongBox, sDoubleBox, sBooleanBox, fByte, fShort, fChar, fInt, fLong, fFloat, fDouble, fBoolean,
            fText, fByteBox, fCharBox, fIntBox, fLongBox, fDoubleBox, fBooleanBox, bytes[0], bytes[1], chars[0],
            chars[1], ints[0], ints[1], longs[0], longs[1], floats[0], floats[1], boxes[0], boxes[1],
        };
        for (Object value : locals) log(value);
        for (Object value : fields) log(value);
    }
}
