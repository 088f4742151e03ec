package java.util.stream;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.BinaryOperator;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.function.ToIntFunction;

public final class Collectors {
    public static <T> Collector<T, Object, List<T>> toList() { return (List<T> items) -> new ArrayList<T>(items); }
    public static <T> Collector<T, Object, List<T>> toUnmodifiableList() { return (List<T> items) -> List.copyOf(items); }
    public static <T> Collector<T, Object, Set<T>> toSet() { return toCollection(() -> new HashSet<T>()); }
    public static <T> Collector<T, Object, Set<T>> toUnmodifiableSet() { return (List<T> items) -> Set.copyOf(items); }
    public static <T> Collector<T, Object, Long> counting() { return (List<T> items) -> Long.valueOf((long) items.size()); }
    public static <T> Collector<T, Object, Integer> summingInt(ToIntFunction<? super T> count) { return (List<T> items) -> Integer.valueOf(items.stream().mapToInt(count).sum()); }
    public static <T> Collector<T, Object, Optional<T>> minBy(Comparator<? super T> order) { return (List<T> items) -> items.stream().min(order); }
    public static <T> Collector<T, Object, Optional<T>> maxBy(Comparator<? super T> order) { return (List<T> items) -> items.stream().max(order); }
    public static Collector<CharSequence, Object, String> joining() { return joining("", "", ""); }
    public static Collector<CharSequence, Object, String> joining(CharSequence separator) { return joining(separator, "", ""); }

    public static Collector<CharSequence, Object, String> joining(CharSequence separator, CharSequence prefix, CharSequence suffix) {
        return (List<CharSequence> items) -> prefix + String.join(separator, items) + suffix;
    }

    public static <T, C extends Collection<T>> Collector<T, Object, C> toCollection(Supplier<C> make) {
        return (List<T> items) -> {
            C result = make.get();
            for (T item : items) result.add(item);
            return result;
        };
    }

    public static <T, U, R> Collector<T, Object, R> mapping(Function<? super T, ? extends U> change, Collector<U, ?, R> next) {
        return (List<T> items) -> items.stream().<U>map(change).collect(next);
    }

    public static <T, R> Collector<T, Object, R> filtering(Predicate<? super T> test, Collector<T, ?, R> next) {
        return (List<T> items) -> items.stream().filter(test).collect(next);
    }

    public static <T, R, S> Collector<T, Object, S> collectingAndThen(Collector<T, ?, R> first, Function<R, S> finish) {
        return (List<T> items) -> finish.apply(first.$collect(items));
    }

    public static <T, K, V> Collector<T, Object, Map<K, V>> toMap(Function<? super T, ? extends K> key, Function<? super T, ? extends V> value) {
        return (List<T> items) -> {
            Map<K, V> map = new HashMap<K, V>();
            for (T item : items) {
                K next = key.apply(item);
                if (map.put(next, Objects.requireNonNull(value.apply(item))) != null) throw new IllegalStateException("Duplicate key " + next);
            }
            return map;
        };
    }

    public static <T, K, V> Collector<T, Object, Map<K, V>> toUnmodifiableMap(Function<? super T, ? extends K> key, Function<? super T, ? extends V> value) {
        return (List<T> items) -> Map.copyOf(Collectors.<T, K, V>toMap(key, value).$collect(items));
    }

    public static <T, K, V> Collector<T, Object, Map<K, V>> toMap(Function<? super T, ? extends K> key, Function<? super T, ? extends V> value, BinaryOperator<V> merge) {
        return toMap(key, value, merge, () -> new HashMap<K, V>());
    }

    public static <T, K, V, M extends Map<K, V>> Collector<T, Object, M> toMap(Function<? super T, ? extends K> key, Function<? super T, ? extends V> value, BinaryOperator<V> merge, Supplier<M> make) {
        return (List<T> items) -> {
            M map = make.get();
            for (T item : items) map.merge(key.apply(item), value.apply(item), merge);
            return map;
        };
    }

    public static <T, K> Collector<T, Object, Map<K, List<T>>> groupingBy(Function<? super T, ? extends K> key) { return groupingBy(key, Collectors.<T>toList()); }

    public static <T, K, D> Collector<T, Object, Map<K, D>> groupingBy(Function<? super T, ? extends K> key, Collector<T, ?, D> next) {
        return groupingBy(key, () -> new HashMap<K, D>(), next);
    }

    public static <T, K, D, M extends Map<K, D>> Collector<T, Object, M> groupingBy(Function<? super T, ? extends K> key, Supplier<M> make, Collector<T, ?, D> next) {
        return (List<T> items) -> {
            Map<K, Object> groups = (Map<K, Object>) make.get();
            for (T item : items) {
                ((List<T>) groups.computeIfAbsent(Objects.requireNonNull(key.apply(item)), (K name) -> new ArrayList<T>())).add(item);
            }
            groups.replaceAll((K name, Object group) -> next.$collect((List<T>) group));
            return (M) groups;
        };
    }

    public static <T> Collector<T, Object, Map<Boolean, List<T>>> partitioningBy(Predicate<? super T> test) { return partitioningBy(test, Collectors.<T>toList()); }

    public static <T, D> Collector<T, Object, Map<Boolean, D>> partitioningBy(Predicate<? super T> test, Collector<T, ?, D> next) {
        return (List<T> items) -> {
            List<T> failed = new ArrayList<T>();
            List<T> passed = new ArrayList<T>();
            for (T item : items) (test.test(item) ? passed : failed).add(item);
            Map<Boolean, D> parts = new LinkedHashMap<Boolean, D>();
            parts.put(Boolean.FALSE, next.$collect(failed));
            parts.put(Boolean.TRUE, next.$collect(passed));
            return parts;
        };
    }
}
