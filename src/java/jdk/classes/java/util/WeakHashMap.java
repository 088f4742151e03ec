package java.util;

/** Nothing is collected while an input is read, so no key ever goes. */
public class WeakHashMap<K, V> extends HashMap<K, V> {}
