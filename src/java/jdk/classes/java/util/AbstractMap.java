package java.util;

public abstract class AbstractMap<K, V> implements Map<K, V> {
    public abstract Set<Map.Entry<K, V>> entrySet();
    public int size() { return entrySet().size(); }
    public boolean isEmpty() { return size() == 0; }
    public boolean containsKey(Object key) { return $find(key) != null; }
    public boolean containsValue(Object value) { return values().contains(value); }
    public V put(K key, V value) { throw new UnsupportedOperationException(); }
    public void clear() { entrySet().clear(); }
    public Set<K> keySet() { return new Keys<K, V>(this); }
    public Collection<V> values() { return new Values<K, V>(this); }
    public int hashCode() { return entrySet().hashCode(); }
    public boolean equals(Object other) { return other instanceof Map && entrySet().equals(((Map<?, ?>) other).entrySet()); }

    private Map.Entry<K, V> $find(Object key) {
        for (Map.Entry<K, V> entry : entrySet()) {
            if (Objects.equals(key, entry.getKey())) return entry;
        }
        return null;
    }

    public V get(Object key) {
        Map.Entry<K, V> entry = $find(key);
        return entry == null ? null : entry.getValue();
    }

    public V remove(Object key) {
        V old = get(key);
        entrySet().removeIf((Map.Entry<K, V> entry) -> Objects.equals(key, entry.getKey()));
        return old;
    }

    public void putAll(Map<? extends K, ? extends V> other) {
        for (Map.Entry<? extends K, ? extends V> entry : other.entrySet()) put(entry.getKey(), entry.getValue());
    }

    public String toString() {
        StringJoiner text = new StringJoiner(", ", "{", "}");
        for (Map.Entry<K, V> entry : entrySet()) text.add(entry.getKey() + "=" + entry.getValue());
        return text.toString();
    }

    public static class SimpleEntry<K, V> implements Map.Entry<K, V> {
        private final K key;
        private V value;

        public SimpleEntry(K key, V value) {
            this.key = key;
            this.value = value;
        }

        public K getKey() { return key; }
        public V getValue() { return value; }
        public int hashCode() { return Objects.hashCode(key) ^ Objects.hashCode(value); }
        public String toString() { return key + "=" + value; }

        public V setValue(V value) {
            V old = this.value;
            this.value = value;
            return old;
        }

        public boolean equals(Object other) {
            if (!(other instanceof Map.Entry)) return false;
            Map.Entry<?, ?> entry = (Map.Entry<?, ?>) other;
            return Objects.equals(key, entry.getKey()) && Objects.equals(value, entry.getValue());
        }
    }

    public static class SimpleImmutableEntry<K, V> extends SimpleEntry<K, V> {
        public SimpleImmutableEntry(K key, V value) { super(key, value); }
        public V setValue(V value) { throw new UnsupportedOperationException(); }
    }

    /** An entry that writes through to its map. */
    static final class LiveEntry<K, V> extends SimpleEntry<K, V> {
        private final Map<K, V> map;

        LiveEntry(Map<K, V> map, K key, V value) {
            super(key, value);
            this.map = map;
        }

        public V setValue(V value) {
            map.$putComputed(getKey(), value);
            return super.setValue(value);
        }
    }

    abstract static class Entries<K, V> extends AbstractSet<Map.Entry<K, V>> {
        final Map<K, V> map;

        Entries(Map<K, V> map) { this.map = map; }

        public int size() { return map.size(); }

        public boolean contains(Object item) {
            if (!(item instanceof Map.Entry)) return false;
            Map.Entry<?, ?> entry = (Map.Entry<?, ?>) item;
            return map.containsKey(entry.getKey()) && Objects.equals(map.get(entry.getKey()), entry.getValue());
        }
    }

    static class Keys<K, V> extends AbstractSet<K> {
        final Map<K, V> map;

        Keys(Map<K, V> map) { this.map = map; }

        public int size() { return map.size(); }
        public boolean contains(Object key) { return map.containsKey(key); }
        public Iterator<K> iterator() { return new Parts<K>(map.entrySet().iterator(), true); }

        public boolean remove(Object key) {
            boolean had = map.containsKey(key);
            map.remove(key);
            return had;
        }
    }

    static final class Values<K, V> extends AbstractCollection<V> {
        private final Map<K, V> map;

        Values(Map<K, V> map) { this.map = map; }

        public int size() { return map.size(); }
        public Iterator<V> iterator() { return new Parts<V>(map.entrySet().iterator(), false); }
    }

    static final class Parts<E> implements Iterator<E> {
        private final Iterator<?> entries;
        private final boolean yieldsKeys;

        Parts(Iterator<?> entries, boolean yieldsKeys) {
            this.entries = entries;
            this.yieldsKeys = yieldsKeys;
        }

        public boolean hasNext() { return entries.hasNext(); }
        public void remove() { entries.remove(); }

        public E next() {
            Map.Entry<E, E> entry = (Map.Entry<E, E>) entries.next();
            return yieldsKeys ? entry.getKey() : entry.getValue();
        }
    }
}
