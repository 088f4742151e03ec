package java.util.function;

public interface BiPredicate<T, U> {
    boolean test(T first, U second);

    default BiPredicate<T, U> negate() { return (T first, U second) -> !test(first, second); }
    default BiPredicate<T, U> and(BiPredicate<? super T, ? super U> other) { return (T first, U second) -> test(first, second) && other.test(first, second); }
    default BiPredicate<T, U> or(BiPredicate<? super T, ? super U> other) { return (T first, U second) -> test(first, second) || other.test(first, second); }
}
