class Arithmetic extends Check {
    static final int ONE = 1;
    static final String AB = "a" + 'b';
    static int count;

    static int next() { return ++count; }

    public static void main(String[] arguments) {
        integers();
        floats();
        compound();
        boxes();
        strings();
        conditionals();
        arrays();
    }

    static void integers() {
        int max = Integer.MAX_VALUE, min = -2147483648, zero = 0, big = 33;
        same(max + 1, "-2147483648");
        same(min / -1, "-2147483648");
        same(max + 1L, "2147483648");
        same(-7 / 2 + " " + -7 % 2, "-3 -1");
        same((1 << big) + " " + (1L << big) + " " + (1 << (long) big), "2 8589934592 2");
        same((min >> 28) + " " + (min >>> 28) + " " + (-1L >>> 60), "-8 8 15");
        same((byte) 200 + " " + (short) 70000 + " " + (int) (char) -1, "-56 4464 65535");
        char c = 'a';
        same(c + 1, "98");
        same((char) (c + 1), "b");
        same(+c + " " + -c + " " + ~c, "97 -97 -98");
        same((true ^ c > 0) + " " + (false | c > 0), "false true");
        fails(() -> same(1 / zero, ""), "ArithmeticException");
        fails(() -> same(1L % 0, ""), "ArithmeticException");
    }

    static void floats() {
        double nan = 0.0 / 0;
        same(1.0 + " " + 100.0 + " " + 1e7 + " " + 9999999.5 + " " + 0.001 + " " + 1e-4,
            "1.0 100.0 1.0E7 9999999.5 0.001 1.0E-4");
        same(0.1 + 0.2, "0.30000000000000004");
        same(0.1f + " " + (double) 0.1f + " " + -0.0 + " " + 4.9e-324, "0.1 0.10000000149011612 -0.0 4.9E-324");
        same(nan + " " + -1 / 0.0 + " " + (nan == nan) + " " + (nan != nan), "NaN -Infinity false true");
        same((int) nan + " " + (int) 1e20 + " " + (long) -2.9 + " " + (byte) 1e20, "0 2147483647 -2 -1");
        same(5.5 % 2 + " " + 1 / 2f, "1.5 0.5");
        double widened = 3;
        float rounded = 16777217L;
        same(widened / 2 + " " + rounded, "1.5 1.6777216E7");
    }

    static void compound() {
        byte b = 127;
        b++;
        char c = 'a';
        c += 2;
        int i = 7;
        i *= 1.5;
        long l = 1;
        l <<= 40;
        short s = -1;
        s >>>= 4;
        same(b + " " + c + " " + i + " " + l + " " + s, "-128 c 10 1099511627776 -1");
        i = i++ + ++i;
        same(i, "22");
        i += i = 1;
        same(i, "23");
        int[] a = {0, 0, 0};
        a[next()] += 5;
        a[count++] = count;
        same(a[1] + " " + count, "2 2");
        String text = null;
        text += 1;
        text += null;
        text += c++;
        Object object = 1;
        object += "!";
        same(text + object + c, "null1nullc1!d");
    }

    static void boxes() {
        Integer small = 127, alsoSmall = 127, large = 128, alsoLarge = 128, missing = null;
        that(small == alsoSmall && large != alsoLarge && large == 128 && large >= alsoLarge);
        Integer before = large++;
        that(before == 128 && large == 129);
        Character letter = 97;
        letter++;
        Long wide = 1L;
        Object erased = wide;
        same(letter + " " + erased.equals(1) + " " + (long) erased + " " + (double) small, "b false 1 127.0");
        fails(() -> same((int) erased, ""), "ClassCastException");
        fails(() -> { int i = missing; }, "NullPointerException");
        fails(() -> that(missing == 1), "NullPointerException");
        fails(() -> same(missing / (1 / (small - 127)), ""), "NullPointerException");
        Boolean unset = null;
        fails(() -> { if (unset) next(); }, "NullPointerException");
    }

    static void strings() {
        final String a = "a";
        String variable = "a";
        that(AB == "ab" && a + "b" == AB && "x" + ONE + true + 1.5 == "x1true1.5");
        that(variable + "b" != "ab" && (variable + "b").intern() == "ab" && new String("ab") != "ab");
        same(1 + 2 + variable + 1 + 2 + (1 + 2) + 'c' + null, "3a123cnull");
        same('a' + 'b' + variable, "195a");
        StringBuilder changing = new StringBuilder("a");
        same(changing + " " + changing.append("b"), "a ab");
        char high = '\uD83D';
        that((high + "\uDE00").length() == 2 && (high + "\uDE00").equals("\uD83D\uDE00"));
        same(new Object() { public String toString() { return null; } } + "!", "null!");
    }

    static void conditionals() {
        boolean yes = count > 0;
        int i = 0;
        Integer missing = null;
        same((yes ? 'a' : 0) + " " + (yes ? 'a' : i) + " " + (yes ? 1 : 2.0), "a 97 1.0");
        same((yes ? null : 0) + " " + (yes ? 1 : "one"), "null 1");
        same(yes ? (Integer) 1 : (Character) 'a', "1");
        fails(() -> same(yes ? missing : 0, ""), "NullPointerException");
    }

    static void arrays() {
        int[][] grid = new int[2][3];
        long[][] ragged = {{1}, {}, null};
        grid[1][2] = 'a';
        same(grid[1][2] + " " + grid[0].length + " " + ragged[0][0] + " " + new int[1][][].length, "97 3 1 1");
        int[] copy = grid[1].clone();
        copy[2]++;
        same(copy[2] - grid[1][2], "1");
        Object[] strings = new String[1];
        that(strings instanceof String[] && !(strings instanceof Integer[]) && (Object) grid instanceof Object[]);
        fails(() -> strings[0] = 1, "ArrayStoreException");
        fails(() -> copy[3] = 0, "ArrayIndexOutOfBoundsException");
        fails(() -> copy[-1]++, "ArrayIndexOutOfBoundsException");
        fails(() -> same(ragged[2].length, ""), "NullPointerException");
        fails(() -> same(new int[-1], ""), "NegativeArraySizeException");
    }
}
