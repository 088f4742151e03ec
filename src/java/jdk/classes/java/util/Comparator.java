package java.util;

import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.function.ToIntFunction;
import java.util.function.ToLongFunction;

public interface Comparator<T> {
    int compare(T a, T b);

    default Comparator<T> reversed() { return (T a, T b) -> compare(b, a); }
    default Comparator<T> thenComparingInt(ToIntFunction<? super T> key) { return $then(comparingInt(key)); }
    default Comparator<T> thenComparingLong(ToLongFunction<? super T> key) { return $then(comparingLong(key)); }
    default Comparator<T> thenComparing(Comparator<? super T> next) { return $then(next); }
    default <U> Comparator<T> thenComparing(Function<? super T, ? extends U> key) { return $then(comparing(key)); }
    default <U> Comparator<T> thenComparing(Function<? super T, ? extends U> key, Comparator<? super U> order) { return $then(comparing(key, order)); }

    default Comparator<T> $then(Comparator<? super T> next) {
        return (T a, T b) -> {
            int sign = compare(a, b);
            return sign != 0 ? sign : next.compare(a, b);
        };
    }

    static <T> Comparator<T> naturalOrder() { return (T a, T b) -> ((Comparable<T>) a).compareTo(b); }
    static <T> Comparator<T> reverseOrder() { return (T a, T b) -> ((Comparable<T>) b).compareTo(a); }
    static <T, U> Comparator<T> comparing(Function<? super T, ? extends U> key) { return comparing(key, null); }

    static <T, U> Comparator<T> comparing(Function<? super T, ? extends U> key, Comparator<? super U> order) {
        return (T a, T b) -> Arrays.$compare(order, key.apply(a), key.apply(b));
    }

    static <T> Comparator<T> comparingInt(ToIntFunction<? super T> key) {
        return (T a, T b) -> Integer.compare(key.applyAsInt(a), key.applyAsInt(b));
    }

    static <T> Comparator<T> comparingLong(ToLongFunction<? super T> key) {
        return (T a, T b) -> Long.compare(key.applyAsLong(a), key.applyAsLong(b));
    }

    static <T> Comparator<T> comparingDouble(ToDoubleFunction<? super T> key) {
        return (T a, T b) -> Double.compare(key.applyAsDouble(a), key.applyAsDouble(b));
    }

    static <T> Comparator<T> nullsFirst(Comparator<? super T> order) {
        return (T a, T b) -> a == null || b == null ? Boolean.compare(b == null, a == null) : order.compare(a, b);
    }

    static <T> Comparator<T> nullsLast(Comparator<? super T> order) {
        return (T a, T b) -> a == null || b == null ? Boolean.compare(a == null, b == null) : order.compare(a, b);
    }
}
