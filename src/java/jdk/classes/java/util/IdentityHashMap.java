package java.util;

public class IdentityHashMap<K, V> extends HashMap<K, V> {
    public IdentityHashMap() { Slots.compareByIdentity(this); }
    public IdentityHashMap(int capacity) { this(); }
}
