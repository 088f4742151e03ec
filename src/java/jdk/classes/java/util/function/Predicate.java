package java.util.function;

import java.util.Objects;

public interface Predicate<T> {
    boolean test(T value);

    default Predicate<T> negate() { return (T value) -> !test(value); }
    default Predicate<T> and(Predicate<? super T> other) { return (T value) -> test(value) && other.test(value); }
    default Predicate<T> or(Predicate<? super T> other) { return (T value) -> test(value) || other.test(value); }

    static <T> Predicate<T> not(Predicate<T> test) { return test.negate(); }
    static <T> Predicate<T> isEqual(Object wanted) { return (T value) -> Objects.equals(wanted, value); }
}
