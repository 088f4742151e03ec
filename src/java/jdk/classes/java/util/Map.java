package java.util;

import java.util.function.BiConsumer;
import java.util.function.BiFunction;
import java.util.function.Function;

public interface Map<K, V> {
    int size();
    boolean isEmpty();
    boolean containsKey(Object key);
    boolean containsValue(Object value);
    V get(Object key);
    V put(K key, V value);
    V remove(Object key);
    void putAll(Map<? extends K, ? extends V> other);
    void clear();
    Set<K> keySet();
    Collection<V> values();
    Set<Map.Entry<K, V>> entrySet();

    /** A HashMap grows before `compute` and its kin, where `put` makes it grow after. */
    default void $beforeComputing() {}

    /** Stores what `compute` or its kin worked out. A HashMap places a new key differently from `put`. */
    default V $putComputed(K key, V value) { return put(key, value); }

    default V getOrDefault(Object key, V otherwise) { return containsKey(key) ? get(key) : otherwise; }
    default V replace(K key, V value) { return containsKey(key) ? put(key, value) : null; }

    default boolean replace(K key, V old, V value) {
        if (!containsKey(key) || !Objects.equals(get(key), old)) return false;
        put(key, value);
        return true;
    }

    default boolean remove(Object key, Object value) {
        if (!containsKey(key) || !Objects.equals(get(key), value)) return false;
        remove(key);
        return true;
    }

    default void forEach(BiConsumer<? super K, ? super V> action) {
        for (Map.Entry<K, V> entry : entrySet()) action.accept(entry.getKey(), entry.getValue());
    }

    default void replaceAll(BiFunction<? super K, ? super V, ? extends V> change) {
        for (Map.Entry<K, V> entry : entrySet()) entry.setValue(change.apply(entry.getKey(), entry.getValue()));
    }

    default V putIfAbsent(K key, V value) {
        V old = get(key);
        if (old == null) put(key, value);
        return old;
    }

    default V computeIfAbsent(K key, Function<? super K, ? extends V> make) {
        $beforeComputing();
        V value = get(key);
        if (value != null) return value;
        value = make.apply(key);
        if (value != null) $putComputed(key, value);
        return value;
    }

    default V computeIfPresent(K key, BiFunction<? super K, ? super V, ? extends V> change) {
        return get(key) == null ? null : compute(key, change);
    }

    default V compute(K key, BiFunction<? super K, ? super V, ? extends V> change) {
        $beforeComputing();
        V value = change.apply(key, get(key));
        if (value == null) remove(key);
        else $putComputed(key, value);
        return value;
    }

    default V merge(K key, V value, BiFunction<? super V, ? super V, ? extends V> combine) {
        $beforeComputing();
        Objects.requireNonNull(value);
        V old = get(key);
        if (old != null) value = combine.apply(old, value);
        if (value == null) remove(key);
        else $putComputed(key, value);
        return value;
    }

    static <K, V> Map<K, V> of(Object... pairs) {
        HashMap<K, V> map = new HashMap<K, V>();
        for (int i = 0; i < pairs.length; i += 2) {
            if (pairs[i] == null || pairs[i + 1] == null) throw new NullPointerException();
            if (map.put((K) pairs[i], (V) pairs[i + 1]) != null) {
                throw new IllegalArgumentException("duplicate key: " + pairs[i]);
            }
        }
        return new Unmodifiable.MapView<K, V>(map, false);
    }

    static <K, V> Map<K, V> ofEntries(Map.Entry<? extends K, ? extends V>... entries) {
        Object[] pairs = new Object[2 * entries.length];
        for (int i = 0; i < entries.length; i++) {
            pairs[2 * i] = entries[i].getKey();
            pairs[2 * i + 1] = entries[i].getValue();
        }
        return of(pairs);
    }

    static <K, V> Map<K, V> copyOf(Map<? extends K, ? extends V> map) {
        return new Unmodifiable.MapView<K, V>(new HashMap<K, V>(map), false);
    }

    static <K, V> Map.Entry<K, V> entry(K key, V value) {
        return new AbstractMap.SimpleImmutableEntry<K, V>(Objects.requireNonNull(key), Objects.requireNonNull(value));
    }

    interface Entry<K, V> {
        K getKey();
        V getValue();
        V setValue(V value);

        static <K, V> Comparator<Map.Entry<K, V>> comparingByKey() { return comparingByKey(null); }
        static <K, V> Comparator<Map.Entry<K, V>> comparingByValue() { return comparingByValue(null); }

        static <K, V> Comparator<Map.Entry<K, V>> comparingByKey(Comparator<? super K> order) {
            return (Map.Entry<K, V> a, Map.Entry<K, V> b) -> Arrays.$compare(order, a.getKey(), b.getKey());
        }

        static <K, V> Comparator<Map.Entry<K, V>> comparingByValue(Comparator<? super V> order) {
            return (Map.Entry<K, V> a, Map.Entry<K, V> b) -> Arrays.$compare(order, a.getValue(), b.getValue());
        }
    }
}
