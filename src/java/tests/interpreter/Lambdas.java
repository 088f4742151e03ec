import java.util.*;
import java.util.function.*;

class Lambdas extends Check {
    interface Scale {
        long by(int factor);
        default long twice() { return by(2); }
    }

    String name = "own";

    Lambdas() {}
    Lambdas(String name) { this.name = name; }

    String greet(String other) { return name + other; }
    static int half(int n) { return n / 2; }
    static String run(Supplier<String> code) { return code.get(); }
    static String run(Function<String, String> code) { return code.apply("x"); }

    static String run(Runnable code) { return "void"; }

    public static void main(String[] arguments) {
        new Lambdas().captures();
        references();
    }

    void captures() {
        List<Supplier<String>> all = new ArrayList<>();
        for (int i = 0; i < 2; i++) {
            int copy = i;
            all.add(() -> name + copy);
        }
        name = "new";
        same(all.get(0).get() + all.get(1).get(), "new0new1");
        int base = 1000;
        Function<Integer, Function<Integer, Integer>> add = a -> b -> { int sum = a + b; return sum + base; };
        same(add.apply(1).andThen(n -> n * 2).apply(2), "2006");
        Scale scale = factor -> factor * base;
        same(scale.twice() << 32, "8589934592000");
        that(scale instanceof Scale && !((Object) scale instanceof Runnable));
        same(run(() -> "none") + run(text -> text + this.name), "nonexnew");
        same(run(() -> {}) + run(() -> that(true)) + run(() -> { return "value"; }), "voidvoidvalue");
        Map<String, Predicate<String>> tests = new HashMap<>();
        tests.put("empty", text -> text.isEmpty());
        Predicate<String> test = tests.get("empty");
        that(tests.get("empty").test("") && test.negate().test("a"));
        Supplier<Object> inner = () -> new Object() { public String toString() { return name + base; } };
        same(inner.get(), "new1000");
    }

    static void references() {
        Function<Integer, Integer> half = Lambdas::half;
        Function<String, Lambdas> make = Lambdas::new;
        BiFunction<Lambdas, String, String> unbound = Lambdas::greet;
        Function<String, String> bound = make.apply("a")::greet;
        IntFunction<int[]> array = int[]::new;
        same(half.apply(9) + unbound.apply(new Lambdas(), "!") + bound.apply("b") + array.apply(3).length, "4own!ab3");
        List<String> words = new ArrayList<>(List.of("ccc", "a", "bb"));
        words.sort(Comparator.comparing(String::length).reversed());
        same(words, "[ccc, bb, a]");
        Lambdas missing = null;
        fails(() -> { Function<String, String> never = missing::greet; }, "NullPointerException");
    }
}
