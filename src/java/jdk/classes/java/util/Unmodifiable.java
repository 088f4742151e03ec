package java.util;

import java.util.function.Predicate;

/** The read-only views that `Collections` gives. */
final class Unmodifiable {
    static final class Items<E> implements Iterator<E> {
        private final Iterator<? extends E> items;

        Items(Iterator<? extends E> items) { this.items = items; }

        public boolean hasNext() { return items.hasNext(); }
        public E next() { return items.next(); }
    }

    static class CollectionView<E> extends AbstractCollection<E> {
        final Collection<? extends E> items;

        CollectionView(Collection<? extends E> items) { this.items = Objects.requireNonNull(items); }

        public int size() { return items.size(); }
        public boolean contains(Object item) { return items.contains(item); }
        public Iterator<E> iterator() { return new Items<E>(items.iterator()); }
        public boolean remove(Object item) { throw new UnsupportedOperationException(); }
        public boolean removeIf(Predicate<? super E> filter) { throw new UnsupportedOperationException(); }
    }

    static final class SetView<E> extends CollectionView<E> implements Set<E> {
        SetView(Set<? extends E> items) { super(items); }

        public boolean equals(Object other) { return items.equals(other); }
        public int hashCode() { return items.hashCode(); }
    }

    static final class ListView<E> extends AbstractList<E> {
        private final List<? extends E> items;

        ListView(List<? extends E> items) { this.items = Objects.requireNonNull(items); }

        public int size() { return items.size(); }
        public E get(int index) { return items.get(index); }
        public boolean contains(Object item) { return items.contains(item); }
        public boolean remove(Object item) { throw new UnsupportedOperationException(); }
        public boolean removeIf(Predicate<? super E> filter) { throw new UnsupportedOperationException(); }
        public void clear() { throw new UnsupportedOperationException(); }
    }

    static final class MapView<K, V> extends AbstractMap<K, V> {
        private final Map<K, V> map;
        private final boolean allowsNull;

        MapView(Map<K, V> map, boolean allowsNull) {
            this.map = Objects.requireNonNull(map);
            this.allowsNull = allowsNull;
        }

        public int size() { return map.size(); }
        public V remove(Object key) { throw new UnsupportedOperationException(); }
        public Set<Map.Entry<K, V>> entrySet() { return new SetView<Map.Entry<K, V>>(map.entrySet()); }

        public boolean containsKey(Object key) {
            if (key == null && !allowsNull) throw new NullPointerException();
            return map.containsKey(key);
        }

        public V get(Object key) {
            if (key == null && !allowsNull) throw new NullPointerException();
            return map.get(key);
        }
    }
}
