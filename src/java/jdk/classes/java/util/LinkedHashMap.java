package java.util;

public class LinkedHashMap<K, V> extends HashMap<K, V> {
    private boolean isByAccess;

    public LinkedHashMap() { Slots.keepInsertionOrder(this); }
    public LinkedHashMap(int capacity) { this(); }
    public LinkedHashMap(int capacity, float loadFactor) { this(); }

    public LinkedHashMap(int capacity, float loadFactor, boolean isByAccess) {
        this();
        this.isByAccess = isByAccess;
    }

    public LinkedHashMap(Map<? extends K, ? extends V> other) {
        this();
        putAll(other);
    }

    protected boolean removeEldestEntry(Map.Entry<K, V> eldest) { return false; }
    public V getOrDefault(Object key, V otherwise) { return containsKey(key) ? get(key) : otherwise; }
    public V $putComputed(K key, V value) { return containsKey(key) ? super.put(key, value) : put(key, value); }
    public Object clone() { return new LinkedHashMap<K, V>(this); }

    public V get(Object key) {
        if (isByAccess) Slots.moveToEnd(this, key);
        return super.get(key);
    }

    public V put(K key, V value) {
        int before = size();
        V old = super.put(key, value);
        if (isByAccess) Slots.moveToEnd(this, key);
        if (size() > before && getClass() != LinkedHashMap.class) {
            Map.Entry<K, V> eldest = entrySet().iterator().next();
            if (removeEldestEntry(eldest)) remove(eldest.getKey());
        }
        return old;
    }
}
