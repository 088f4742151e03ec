import java.util.*;
import java.util.function.*;

class OrderOfConstruction extends Case {
    static String seen = "";

    static int note(String step) { seen += step + " "; return 1; }

    static class Base {
        static { note("Base"); }
        int a = note("a");

        Base(int unused) { note("base:" + peek()); }

        String peek() { return ""; }
    }

    static class Derived extends Base {
        static int first = note("Derived");
        int b = note("b");
        final int constant = 5;
        { note("block"); }

        Derived() { this(note("this")); note("end"); }

        Derived(int unused) { super(note("super")); note("body"); }

        String peek() { return b + "" + constant; }
    }

    void run() {
        new Derived();
        is(seen, "Base Derived this super a base:05 b block body end ");
    }
}

class LazyStatics extends Case {
    static String seen = "";

    static class Parent { static int inherited = 1; }

    static class Lazy extends Parent {
        static final int CONSTANT = 2 * 3;
        static int early = peek(), late = 4;
        static { seen += "ran"; }

        static int peek() { return late; }
    }

    static class Broken { static int value = 1 / Parent.inherited / 0; }

    void run() {
        is(Lazy.CONSTANT + " " + Lazy.inherited + " " + new Lazy[1].length + seen, "6 1 1");
        is(Lazy.early + seen, "0ran");
        Lazy none = null;
        is(none.late + " " + none.peek(), "4 4");
        fails(() -> Broken.value++, "ExceptionInInitializerError");
        fails(() -> Broken.value++, "NoClassDefFoundError");
    }
}

class HidingAndOverriding extends Case {
    static class A {
        String name = "a";

        static String kind() { return "A"; }

        private String secret() { return "a"; }

        Object who() { return "A" + secret(); }
    }

    static class B extends A {
        String name = "b";

        static String kind() { return "B"; }

        String secret() { return "b"; }

        String who() { return "B" + super.who() + super.name + name; }
    }

    void run() {
        B b = new B() { };
        A a = b;
        is(a.name + b.name + ((A) b).name + a.kind() + b.kind() + " " + a.who(), "abaAB BAaab");
    }
}

class Interfaces extends Case {
    interface Named {
        List<String> ALL = List.of("x");
        class Nested { int n = 1; }

        default String name() { return "named" + hidden(); }

        private String hidden() { return "!"; }

        static int count() { return 2; }
    }

    interface Titled extends Named { default String name() { return "titled " + Named.super.name(); } }

    static class Plain { public String name() { return "plain"; } }

    static class Both implements Named, Titled { int n = new Nested().n + ALL.size(); }

    static class ClassWins extends Plain implements Titled { }

    void run() {
        Named both = new Both(), classWins = new ClassWins();
        is(both.name() + " " + classWins.name() + " " + Named.count() + " " + new Both().n, "titled named! plain 2 2");
        is(both.equals(both) + " " + (both instanceof Titled) + " " + (both instanceof Plain), "true true false");
    }
}

class InnerClasses extends Case {
    int n = 1;

    int twice() { return 2 * n; }

    class Inner {
        int n = 10;

        class Innermost { int sum() { return n + InnerClasses.this.n++ + twice(); } }
    }

    class Sibling extends Inner { int outer() { return InnerClasses.this.n; } }

    static class Outsider extends Inner { Outsider(InnerClasses outer) { outer.super(); } }

    void run() {
        InnerClasses other = new InnerClasses();
        other.n = 100;
        is(new Inner().new Innermost().sum() + " " + other.new Sibling().outer(), "15 100");
        is(new Outsider(other).new Innermost().sum() + " " + n + " " + other.n, "312 2 101");
    }
}

class LocalClasses extends Case {
    static abstract class Eager {
        final String early;

        Eager(String prefix) { early = prefix + value(); }

        abstract String value();
    }

    void run() {
        String captured = "c".trim();
        class Counter {
            int depth(int n) { return n == 0 ? captured.length() : 1 + new Counter().depth(n - 1); }
        }
        class Sub extends Counter { }
        Supplier<Counter> make = Sub::new, lambda = () -> new Counter();
        is(make.get().depth(2) + " " + lambda.get().depth(0), "3 1");
        is(new Eager("p") { String value() { return captured; } }.early, "pc");
        String early = "local";
        is(new Eager("") { String value() { return "" + early; } }.value(), "null");
        var counter = new Object() { int n = 1; int next() { return ++n; } };
        is(counter.next() + counter.n, "4");
        is(new ArrayList<String>(4) {{ add(captured); }}, "[c]");
    }
}

class Enums extends Case {
    enum Op implements IntBinaryOperator {
        ADD("+") { public int applyAsInt(int a, int b) { return a + b; } },
        FIRST { public String toString() { return "first"; } };

        static final Map<String, Op> BY_SIGN = new HashMap<>();
        static { for (Op op : values()) BY_SIGN.put(op.sign, op); }
        final String sign;

        Op(String sign) { this.sign = sign; }

        Op() { this("?"); }

        public int applyAsInt(int a, int b) { return a; }
    }

    void run() {
        is(Op.BY_SIGN.get("+").applyAsInt(1, 2) + " " + Op.valueOf("FIRST") + " " + Op.FIRST.name() + Op.FIRST.ordinal(), "3 first FIRST1");
        Op.values()[0] = null;
        is(Op.values()[0] + " " + Op.ADD.compareTo(Op.FIRST), "ADD -1");
        fails(() -> Op.valueOf("none"), "IllegalArgumentException");
    }
}

class Records extends Case {
    record Range(int low, long high, String... tags) {
        Range { if (low > high) high = low; }

        Range() { this(0, 1); }

        public int low() { return -low; }
    }

    void run() {
        record Pair<T>(T first, char second) { }
        is(new Range(3, 2).high() + " " + new Range(3, 2).low() + " " + new Range().tags().length, "3 -3 0");
        Pair<String> pair = new Pair<>("a", 'b');
        is(pair + " " + pair.equals(new Pair<>("a", 'b')) + " " + new HashSet<>(List.of(pair)).contains(new Pair<>("a", 'b')), "Pair[first=a, second=b] true true");
    }
}

class NamesOfClasses extends Case {
    static class Nested { }

    static class T { }

    static <T> T same(Object value) { return (T) value; }

    void run() {
        is(Nested.class.getName() + " " + new Nested().getClass().getSimpleName() + " " + (Nested.class == new Nested().getClass()), "NamesOfClasses$Nested Nested true");
        is(int[].class.getSimpleName() + " " + java.util.Map.Entry.class.getName(), "int[] java.util.Map$Entry");
        String Nested = "variable";
        is(Nested.length() + " " + NamesOfClasses.<String>same("a") + java.lang.Math.max(1, 2), "8 a2");
    }
}
