import static java.lang.Math.abs;
import static java.util.Collections.*;

import java.util.*;
import java.util.function.*;

class Overloads extends Case {
    static String f(long x) { return "long"; }
    static String f(Integer x) { return "Integer"; }
    static String f(Object x) { return "Object"; }
    static String f(int... x) { return "varargs"; }

    static String g(Object x) { return "Object"; }
    static String g(CharSequence x) { return "CharSequence"; }
    static String g(String x) { return "String"; }

    static <T> String generic(T x) { return g(x); }
    static <T extends CharSequence> String bounded(T x) { return g(x); }

    void run() {
        is(f(1) + f('a') + f((Integer) 1) + f((Short) (short) 1) + f(1.0) + f() + f(1, 2), "longlongIntegerObjectObjectvarargsvarargs");
        Object object = "a";
        is(g(object) + g("a") + g(null) + g(new StringBuilder()) + g((CharSequence) null), "ObjectStringStringCharSequenceCharSequence");
        is(generic("a") + bounded("a"), "ObjectCharSequence");
        is(abs(-1) + " " + abs(-1f) + " " + max(List.of(1, 2)), "1 1.0 2");
    }
}

class OverloadsAfterGenerics extends Case {
    void run() {
        is(Overloads.g(List.of("a").get(0)), "String");
        List<Integer> numbers = new ArrayList<>(List.of(2, 1, 0));
        numbers.remove(0);
        numbers.remove(numbers.get(0));
        is(numbers, "[0]");
        is(new StringBuilder().append(List.of('a').get(0)).append(numbers.get(0)).append('a' + 1), "a098");
    }
}

class OverridingWithGenerics extends Case {
    static abstract class Visitor<T> {
        String visit(T item) { return "base"; }

        String twice(T item) { return visit(item) + visit(item); }
    }

    static class Words extends Visitor<String> {
        String visit(String word) { return word; }

        String visit(Integer number) { return "overload"; }
    }

    static class Sloppy implements Comparable<Sloppy> {
        public boolean equals(Sloppy other) { return true; }

        public int compareTo(Sloppy other) { return 7; }
    }

    void run() {
        Visitor<String> visitor = new Words();
        is(visitor.twice("a") + visitor.visit(null) + new Words().visit(1), "aanulloverload");
        Object other = new Sloppy();
        Comparable<Sloppy> comparable = new Sloppy();
        is(new Sloppy().equals(other) + " " + new Sloppy().equals(new Sloppy()) + " " + comparable.compareTo(null), "false true 7");
    }
}

class Varargs extends Case {
    static String count(Object... items) { return items == null ? "null" : "" + items.length; }

    static double first(char unused, double... items) { return items[0]; }

    void run() {
        is(count() + count(1, "a") + count(new String[3]) + count(new int[3]) + count((Object) null) + count((Object[]) null), "02311null");
        is(first('a', 1, 'b'), "1.0");
    }
}

class Lambdas extends Case {
    int field = 1;
    IntUnaryOperator factorial = n -> n < 2 ? 1 : n * this.factorial.applyAsInt(n - 1);

    interface Widening {
        double of(long n);

        default double ofOne() { return of(1); }

        boolean equals(Object other);
    }

    void run() {
        List<IntSupplier> suppliers = new ArrayList<>();
        for (int i : new int[] {10, 20}) {
            int doubled = 2 * i;
            suppliers.add(() -> i + doubled + field++);
        }
        is(suppliers.get(0).getAsInt() + " " + suppliers.get(1).getAsInt() + " " + factorial.applyAsInt(5), "31 62 120");
        Function<Integer, Function<Integer, Integer>> add = a -> b -> a + b;
        is(add.apply(1).andThen(n -> n * 2).apply(2), "6");
        Widening widening = n -> n << 40;
        is(widening.ofOne() + " " + (widening instanceof Widening) + " " + widening.equals(null), "1.099511627776E12 true false");
        Object cast = (Supplier<Object>) () -> this;
        is((((Supplier<?>) cast).get() == this) + " " + (cast instanceof Runnable), "true false");
        BiPredicate<Integer, Integer> same = (a, b) -> a == b;
        is(same.test(1, 1) + " " + same.test(1000, 1000), "true false");
        Runnable[] chosen = {field > 0 ? () -> field = 0 : null};
        chosen[0].run();
        is(field, "0");
    }
}

class MethodReferences extends Case {
    public String toString() { return "own"; }

    class Child extends MethodReferences {
        Supplier<String> parent = super::toString;

        public String toString() { return "child"; }
    }

    void run() {
        String text = "abc";
        Supplier<Integer> bound = text::length;
        text = null;
        Function<String, Integer> unbound = String::length, parse = Integer::parseInt;
        Function<String, StringBuilder> make = StringBuilder::new;
        IntFunction<long[]> array = long[]::new;
        BinaryOperator<Long> larger = Math::max;
        Function<Object, String> virtual = Object::toString;
        is(bound.get() + " " + unbound.apply("ab") + " " + parse.apply("7") + " " + make.apply("s") + " " + array.apply(2)[1], "3 2 7 s 0");
        is(larger.apply(1L, 2L) + " " + virtual.apply(new Child()) + " " + new Child().parent.get(), "2 child own");
        List<String> words = new ArrayList<>(List.of("ccc", "a", "bb"));
        words.sort(Comparator.comparing(String::length).reversed());
        is(words, "[ccc, bb, a]");
        fails(() -> { String none = null; Supplier<String> early = none::trim; }, "NullPointerException");
    }
}

class OverloadsByLambda extends Case {
    static String take(Runnable action) { return "Runnable"; }
    static String take(Supplier<String> supplier) { return "Supplier"; }
    static String take(Function<String, String> function) { return "Function"; }

    void run() {
        is(take(x -> x) + take(() -> { }) + take(() -> "a") + take(() -> { return "a"; }), "FunctionRunnableSupplierSupplier");
    }
}
