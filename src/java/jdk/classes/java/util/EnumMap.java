package java.util;

public class EnumMap<K extends Enum<K>, V> extends TreeMap<K, V> {
    public EnumMap(Class<K> type) {}
    public EnumMap(Map<K, ? extends V> other) { putAll(other); }

    public boolean containsKey(Object key) { return key instanceof Enum && super.containsKey(key); }
    public V get(Object key) { return key instanceof Enum ? super.get(key) : null; }
    public V remove(Object key) { return key instanceof Enum ? super.remove(key) : null; }
    public EnumMap<K, V> clone() { return new EnumMap<K, V>(this); }
}
