package java.util;

public class HashMap<K, V> extends AbstractMap<K, V> implements Cloneable {
    public HashMap() {}
    public HashMap(int capacity) { Slots.reserve(this, capacity, 0.75f); }
    public HashMap(int capacity, float loadFactor) { Slots.reserve(this, capacity, loadFactor); }
    public HashMap(Map<? extends K, ? extends V> other) { putAll(other); }

    public native int size();
    public native boolean isEmpty();
    public native boolean containsKey(Object key);
    public native V get(Object key);
    public native V getOrDefault(Object key, V otherwise);
    public native V put(K key, V value);
    public native void $beforeComputing();
    public native V $putComputed(K key, V value);
    public native V remove(Object key);
    public native void clear();

    public Object clone() { return new HashMap<K, V>(this); }
    public Set<Map.Entry<K, V>> entrySet() { return new HashEntries<K, V>(this); }

    public void putAll(Map<? extends K, ? extends V> other) {
        Slots.expect(this, other.size());
        super.putAll(other);
    }

    static final class HashEntries<K, V> extends AbstractMap.Entries<K, V> {
        HashEntries(Map<K, V> map) { super(map); }
        public Iterator<Map.Entry<K, V>> iterator() { return new EntrySlots<K, V>(map); }
    }

    static final class EntrySlots<K, V> extends Slots<Map.Entry<K, V>> {
        EntrySlots(Map<K, V> map) { super(map); }

        Map.Entry<K, V> item() {
            return new AbstractMap.LiveEntry<K, V>((Map<K, V>) owner, (K) key(owner, last), (V) value(owner, last));
        }
    }
}
