package java.util.concurrent;

import java.util.AbstractSet;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.Iterator;
import java.util.Map;
import java.util.Objects;
import java.util.Set;

/** There is one thread, so it is a HashMap without nulls that can be changed while it is walked. */
public class ConcurrentHashMap<K, V> extends HashMap<K, V> implements ConcurrentMap<K, V> {
    public ConcurrentHashMap() {}
    public ConcurrentHashMap(int capacity) { super(capacity + capacity / 3 + 1); }
    public ConcurrentHashMap(Map<? extends K, ? extends V> other) { putAll(other); }

    public static <K> Set<K> newKeySet() { return Collections.newSetFromMap(new ConcurrentHashMap<K, Boolean>()); }

    public V get(Object key) { return super.get(Objects.requireNonNull(key)); }
    public boolean containsKey(Object key) { return get(key) != null; }
    public V put(K key, V value) { return super.put(Objects.requireNonNull(key), Objects.requireNonNull(value)); }
    public V $putComputed(K key, V value) { return put(key, value); }

    public Set<Map.Entry<K, V>> entrySet() {
        Set<Map.Entry<K, V>> entries = super.entrySet();
        Map<K, V> map = this;
        return new AbstractSet<Map.Entry<K, V>>() {
            public int size() { return entries.size(); }
            public Iterator<Map.Entry<K, V>> iterator() { return new Snapshot<K, V>(map, new ArrayList<Map.Entry<K, V>>(entries).iterator()); }
        };
    }

    private static final class Snapshot<K, V> implements Iterator<Map.Entry<K, V>> {
        private final Map<K, V> map;
        private final Iterator<Map.Entry<K, V>> entries;
        private Map.Entry<K, V> last;

        Snapshot(Map<K, V> map, Iterator<Map.Entry<K, V>> entries) {
            this.map = map;
            this.entries = entries;
        }

        public boolean hasNext() { return entries.hasNext(); }
        public Map.Entry<K, V> next() { return last = entries.next(); }
        public void remove() { map.remove(last.getKey()); }
    }
}
