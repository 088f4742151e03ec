import java.util.*;

class IntegerArithmetic extends Case {
    void run() {
        int min = Integer.MIN_VALUE, zero = 0;
        is(min / -1 + " " + min % -1 + " " + -min + " " + (min - 1), "-2147483648 0 -2147483648 2147483647");
        is(-7 / 2 + " " + -7 % 2 + " " + 7 % -2, "-3 -1 1");
        is((1 << 33) + " " + (1L << 33) + " " + (1 << 33L) + " " + (-1 >>> 28) + " " + (1 << -1), "2 8589934592 2 15 -2147483648");
        is(100000 * 100000 + " " + 100000L * 100000, "1410065408 10000000000");
        fails(() -> is(1 / zero, ""), "ArithmeticException");
        fails(() -> is(1L % 0, ""), "ArithmeticException");
    }
}

class FloatingPoint extends Case {
    void run() {
        double nan = 0.0 / 0;
        is((nan == nan) + " " + (nan != nan) + " " + (nan < 1) + " " + !(nan >= 1), "false true false true");
        is(0.1 + 0.2 + " " + (0.1f + 0.2f) + " " + (double) 0.1f, "0.30000000000000004 0.3 0.10000000149011612");
        is(1e7 + " " + 9999999.0 + " " + 0.001 + " " + 1e-4 + " " + -0.0 + " " + -1 / 0.0, "1.0E7 9999999.0 0.001 1.0E-4 -0.0 -Infinity");
        is(-5.5 % 2 + " " + (16777217 == 16777216f), "-1.5 true");
    }
}

class Conversions extends Case {
    static long widened() { return 'a'; }

    void run() {
        is((int) 1e20 + " " + (long) Double.NaN + " " + (byte) 200 + " " + (byte) 1e10 + " " + (int) (char) -1, "2147483647 0 -56 -1 65535");
        char c = 97;
        double d = 1;
        float[] floats = {1, 'a'};
        is(c + " " + (c + 1) + " " + (char) (c + 1) + " " + d + " " + floats[1] + " " + widened(), "a 98 b 1.0 97.0 97");
        byte b = 127;
        b++;
        c += 1.9;
        short s = -1;
        s >>>= 10;
        int i = 7;
        i *= 0.5;
        is(b + " " + c + " " + s + " " + i, "-128 b -1 3");
    }
}

class TypesOfConditionals extends Case {
    static final int CONSTANT = 98;

    void run() {
        boolean yes = true;
        int variable = 98;
        final int local = 98;
        is((yes ? 'a' : 0) + " " + (yes ? 'a' : variable) + " " + (yes ? CONSTANT : 'a') + " " + (yes ? local : 'a'), "a 97 b b");
        is((yes ? 1 : 2.0) + " " + (yes ? Integer.valueOf(1) : Double.valueOf(2)) + " " + (yes ? 1 : "a") + " " + (yes ? null : 0), "1.0 1.0 1 null");
        Integer none = null;
        fails(() -> is(yes ? none : 0, ""), "NullPointerException");
    }
}

class OrderOfEvaluation extends Case {
    void run() {
        int i = 1;
        i += i++ + ++i;
        is(i, "5");
        i = i++;
        is(i + (i = 1) * i, "6");
        int[] a = {0, 0, 0}, old = a;
        a[i++] += i;
        a[(a = new int[] {2})[0]] = 9;
        is(old[1] + " " + old[2] + " " + i, "2 9 2");
        is((false && i++ > 0) + " " + (false & i++ > 0) + " " + i, "false false 3");
        int[] none = null;
        try {
            none[i++] = i++;
        } catch (NullPointerException expected) {
            is(i, "5");
        }
    }
}

class Boxing extends Case {
    void run() {
        Integer a = 127, b = 127, c = 1000, d = 1000, e = c;
        is((a == b) + " " + (c == d) + " " + (c == e) + " " + c.equals(d) + " " + (c == 1000) + " " + (c <= d), "true false true true true true");
        e++;
        is(c + " " + e, "1000 1001");
        Long one = 1L;
        Character letter = 97;
        Byte small = 127;
        small++;
        is(one.equals(1) + " " + one.equals(1L) + " " + letter + " " + small, "false true a -128");
        Object object = 'a';
        is((char) object + " " + (object instanceof Character) + " " + (object instanceof Number), "a true false");
        fails(() -> is((int) object, ""), "ClassCastException");
    }
}

class BoxesOutOfGenerics extends Case {
    void run() {
        Map<String, Integer> counts = new HashMap<>();
        counts.put("a", 1000);
        counts.put("b", 1000);
        is((counts.get("a") == counts.get("b")) + " " + (counts.get("a") == 1000), "false true");
        is(counts.get("a") + counts.get("b") + "" + counts.get("a") / 3, "2000333");
        is(counts.get("c") == null, "true");
        fails(() -> { int missing = counts.get("c"); }, "NullPointerException");
        List<Character> letters = new ArrayList<>(List.of('a'));
        long wide = letters.get(0);
        is(wide + " " + (letters.get(0) + 1) + " " + (letters.get(0) + "b") + " " + (int) letters.get(0), "97 98 ab 97");
        var first = letters.get(0);
        first++;
        is(first, "b");
        fails(() -> { String text = (String) (Object) letters.get(0); }, "ClassCastException");
    }
}

class Strings extends Case {
    static final String PREFIX = "a";

    void run() {
        String a = "a", none = null;
        is(("ab" == PREFIX + 'b') + " " + ("ab" == a + "b") + " " + ("ab" == (a + "b").intern()) + " " + (a == new String(a)), "true false true false");
        is(1 + 2 + a + 1 + 2 + 'c' + 1.0f + none + true, "3a12c1.0nulltrue");
        is('a' + 'b' + a, "195a");
        none += none;
        Object object = 1;
        object += "x";
        a += 1 + 2;
        is(none + object + a, "nullnull1xa3");
        is("" + new Object() { public String toString() { return null; } }, "null");
        is("\ud83d\ude00".length() + " " + (int) "😀".charAt(1), "2 56832");
    }
}

class ArraysOfAllKinds extends Case {
    void run() {
        int[][] grid = new int[2][3], ragged = new int[2][];
        grid[1][2]++;
        is(grid[0][2] + " " + grid[1][2] + " " + ragged[1] + " " + grid[0].length, "0 1 null 3");
        int[][] copy = grid.clone();
        is((copy == grid) + " " + (copy[0] == grid[0]) + " " + (new boolean[1])[0] + " " + (new double[1])[0], "false true false 0.0");
        Object[] objects = new String[1];
        is((objects instanceof String[]) + " " + ((Object) grid instanceof Object[]) + " " + ((Object) grid[0] instanceof long[]), "true true false");
        fails(() -> objects[0] = 1, "ArrayStoreException");
        fails(() -> grid[2] = null, "ArrayIndexOutOfBoundsException");
        fails(() -> grid[0][-1]++, "ArrayIndexOutOfBoundsException");
        fails(() -> is(new int[0][-1], ""), "NegativeArraySizeException");
    }
}
