import java.util.*;

/** Each line rests on a static type that only a type argument gives. */
class Erasure extends Case {
    static class Base { String name = "base"; }

    static class Derived extends Base { String name = "derived"; }

    static String pick(Object x) { return "Object"; }
    static String pick(String x) { return "String"; }

    void run() {
        List<Base> bases = List.of(new Derived());
        is(bases.get(0).name, "base");
        List<Object> objects = List.of("a");
        is(pick(objects.get(0)), "Object");
        List<String> strings = Arrays.asList("a", null);
        is(pick(strings.get(1)), "String");
        List<Integer> numbers = List.of(1);
        is(numbers.isEmpty() ? 0.5 : numbers.get(0), "1.0");
    }
}
