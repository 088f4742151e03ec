import static java.lang.Math.*;
import static java.lang.Integer.MAX_VALUE;

import java.util.*;

class Classes extends Check {
    static String log = "";

    static int note(String text) { log += text; return log.length(); }

    public static void main(String[] arguments) {
        initialization();
        inheritance();
        overloads();
        enumsAndRecords();
        new Classes().nested(5);
        same(max(1, 2L) + " " + MAX_VALUE, "2 2147483647");
    }

    static class Base {
        static final int CONSTANT = 1 << 2;
        static { note("B"); }
        int seen = note("b");
        String name = "base";
        Base() { note("(" + describe() + ")"); }
        String describe() { return "base"; }
        private String secret() { return "base"; }
        String reveal() { return secret(); }
        static String hidden() { return "base"; }
    }

    static class Derived extends Base {
        static int counter = note("D");
        String name = "derived";
        { note("d"); }
        Derived() { this(1); note("0"); }
        Derived(int n) { note("" + n); }
        @Override String describe() { return name; }
        String both() { return super.describe() + super.name; }
        String secret() { return "derived"; }
        static String hidden() { return "derived"; }
    }

    static class Broken {
        static int value = 1 / log.indexOf("B");
    }

    static void initialization() {
        same(Derived.CONSTANT + log, "4");
        new Derived();
        same(log, "BDb(null)d10");
        fails(() -> note("" + Broken.value), "ExceptionInInitializerError");
        fails(() -> note("" + Broken.value), "NoClassDefFoundError");
    }

    interface Named {
        List<String> ALL = new ArrayList<>();
        default String name() { return "named"; }
        static String of(Named named) { return named.name(); }
    }

    interface Titled extends Named {
        default String name() { return "titled " + Named.super.name(); }
    }

    static abstract class Shape<T> implements Named, Comparable<Shape<T>> {
        abstract T size(T unit);
        public int compareTo(Shape<T> other) { return 7; }
    }

    static class Square extends Shape<Integer> implements Titled {
        Integer size(Integer unit) { return unit * 4; }
    }

    static void inheritance() {
        Base base = new Derived();
        same(base.name + base.describe() + base.reveal() + base.hidden(), "basederivedbasebase");
        same(((Derived) base).name + ((Derived) base).both(), "derivedbasebase");
        Shape<Integer> shape = new Square();
        Comparable<Shape<Integer>> comparable = shape;
        same(Named.of(shape) + (shape.size(2) + 1) + comparable.compareTo(shape), "titled named97");
        that(Square.ALL == Named.ALL && shape instanceof Titled && !(null instanceof Named));
        Object object = base;
        fails(() -> note((String) object), "ClassCastException");
        List<Base> list = Arrays.asList(base, null);
        list.get(0).seen += 100;
        that(base.seen > 100);
        fails(() -> list.get(1).describe(), "NullPointerException");
    }

    static String pick(int n) { return "int"; }
    static String pick(long n) { return "long"; }
    static String pick(Integer n) { return "Integer"; }
    static String pick(Object o) { return "Object"; }
    static String pick(CharSequence s) { return "CharSequence"; }
    static String pick(String s, Object... rest) { return "rest" + (rest == null ? -1 : rest.length); }
    static <T, S extends CharSequence> String bounded(T t, S s) { return pick(t) + pick(s); }
    static long sum(long... numbers) {
        long sum = 0;
        for (long number : numbers) sum += number;
        return sum;
    }

    static void overloads() {
        Object text = "text";
        same(pick('c') + pick(1L) + pick((Integer) 1) + pick(1.0) + pick(text), "intlongIntegerObjectObject");
        same(pick("s") + pick("s", 1, 2) + pick("s", new Object[3]) + pick("s", new int[3]), "CharSequencerest2rest3rest1");
        same(bounded(1, "s"), "ObjectCharSequence");
        same(sum() + " " + sum(1, 'a', (Integer) 2), "0 100");
        List<Integer> numbers = new ArrayList<>(List.of(2, 0, 1));
        Map<String, String> empty = new HashMap<>();
        same(pick(numbers.get(0)) + pick("s", empty.get("none")) + pick(numbers.get(0) + 1), "Integerrest1int");
        numbers.remove(numbers.get(1));
        numbers.remove(0);
        same(numbers, "[1]");
    }

    enum Operator {
        PLUS("+") { int apply(int a, int b) { return a + b; } },
        TIMES("*") { int apply(int a, int b) { return a * b; } };

        final String sign;
        Operator(String sign) { this.sign = sign + ordinal(); }
        abstract int apply(int a, int b);
    }

    record Range(int low, long high) {
        Range { if (low > high) high = low; }
        Range(int only) { this(only, only); }
        public int low() { return -low; }
    }

    record Pair<A, B>(A first, B second) {}

    static void enumsAndRecords() {
        Operator times = Operator.valueOf("TIMES");
        same(times + times.sign + times.apply(3, 4) + Operator.values().length, "TIMES*1122");
        fails(() -> Operator.valueOf("MINUS"), "IllegalArgumentException");
        same(new Range(3, 1) + " " + new Range(2).low(), "Range[low=3, high=3] -2");
        that(new Pair<>("a", 1000).equals(new Pair<>("a", 1000)) && new Pair<>(1, 2).second() == 2);
    }

    private int size = 10;

    class Inner {
        int size() { return size; }
        class Innermost { int size = 1; int total() { return size + size() + Classes.this.size++; } }
    }

    class Deeper extends Inner {}

    void nested(int step) {
        Classes other = new Classes();
        other.size = 20;
        same(new Inner().new Innermost().total() + " " + size + " " + other.new Deeper().size(), "21 11 20");
        class Counter {
            int count = step;
            Counter next() { int step = 0; return new Counter() {{ count += Counter.this.count; }}; }
        }
        class Twice extends Counter { int twice() { return 2 * count + size; } }
        same(new Counter().next().next().count + " " + new Twice().twice(), "15 21");
        List<String> list = new ArrayList<>() {{ add("x" + step + size); }};
        same(list, "[x511]");
        var point = new Object() { int x = step; };
        same(point.x, "5");
    }
}
