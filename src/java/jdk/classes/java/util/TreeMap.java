package java.util;

/** A sorted set of keys, and their values in the same order. */
public class TreeMap<K, V> extends AbstractMap<K, V> implements NavigableMap<K, V> {
    private final TreeSet<K> $keys;
    private final ArrayList<V> $values = new ArrayList<V>();

    public TreeMap() { $keys = new TreeSet<K>(); }
    public TreeMap(Comparator<? super K> order) { $keys = new TreeSet<K>(order); }

    public TreeMap(Map<? extends K, ? extends V> other) {
        Comparator<K> order = other instanceof SortedMap ? (Comparator<K>) ((SortedMap<K, V>) other).comparator() : null;
        $keys = new TreeSet<K>(order);
        putAll(other);
    }

    public Comparator<? super K> comparator() { return $keys.comparator(); }
    public int size() { return $values.size(); }
    public boolean containsKey(Object key) { return $keys.contains(key); }
    public K firstKey() { return $keys.first(); }
    public K lastKey() { return $keys.last(); }
    public K floorKey(K key) { return $keys.floor(key); }
    public K ceilingKey(K key) { return $keys.ceiling(key); }
    public K lowerKey(K key) { return $keys.lower(key); }
    public K higherKey(K key) { return $keys.higher(key); }
    public Map.Entry<K, V> floorEntry(K key) { return $entry($keys.$countUpTo(key) - 1); }
    public Map.Entry<K, V> ceilingEntry(K key) { return $entry($keys.$countBelow(key)); }
    public Map.Entry<K, V> lowerEntry(K key) { return $entry($keys.$countBelow(key) - 1); }
    public Map.Entry<K, V> higherEntry(K key) { return $entry($keys.$countUpTo(key)); }
    public Map.Entry<K, V> firstEntry() { return $entry(0); }
    public Map.Entry<K, V> lastEntry() { return $entry(size() - 1); }
    public Map.Entry<K, V> pollFirstEntry() { return $poll(0); }
    public Map.Entry<K, V> pollLastEntry() { return $poll(size() - 1); }
    public Set<Map.Entry<K, V>> entrySet() { return new SortedEntries<K, V>(this); }

    public V get(Object key) {
        int index = $keys.$search(key);
        return index < 0 ? null : $values.get(index);
    }

    public V put(K key, V value) {
        int index = $keys.$search(key);
        if (index >= 0) return $values.set(index, value);
        $keys.$items.add(-index - 1, key);
        $values.add(-index - 1, value);
        return null;
    }

    public V remove(Object key) {
        int index = $keys.$search(key);
        return index < 0 ? null : $poll(index).getValue();
    }

    public void clear() {
        $keys.clear();
        $values.clear();
    }

    private Map.Entry<K, V> $entry(int index) {
        if (index < 0 || index >= size()) return null;
        return new AbstractMap.SimpleImmutableEntry<K, V>($keys.$items.get(index), $values.get(index));
    }

    private Map.Entry<K, V> $poll(int index) {
        if (isEmpty()) return null;
        return new AbstractMap.SimpleImmutableEntry<K, V>($keys.$items.remove(index), $values.remove(index));
    }

    static final class SortedEntries<K, V> extends AbstractMap.Entries<K, V> {
        SortedEntries(TreeMap<K, V> map) { super(map); }

        public Iterator<Map.Entry<K, V>> iterator() {
            TreeMap<K, V> tree = (TreeMap<K, V>) map;
            Iterator<K> keys = tree.$keys.iterator();
            Iterator<V> values = tree.$values.iterator();
            return new Iterator<Map.Entry<K, V>>() {
                public boolean hasNext() { return keys.hasNext(); }
                public Map.Entry<K, V> next() { return new AbstractMap.LiveEntry<K, V>(tree, keys.next(), values.next()); }

                public void remove() {
                    keys.remove();
                    values.remove();
                }
            };
        }
    }
}
