package java.util;

public class HashSet<E> extends AbstractSet<E> implements Cloneable {
    public HashSet() {}
    public HashSet(int capacity) { Slots.reserve(this, capacity, 0.75f); }
    public HashSet(int capacity, float loadFactor) { Slots.reserve(this, capacity, loadFactor); }

    public HashSet(Collection<? extends E> items) {
        Slots.reserve(this, Math.max((int) (items.size() / 0.75f) + 1, 16), 0.75f);
        addAll(items);
    }

    public native int size();
    public native boolean isEmpty();
    public native boolean contains(Object item);
    public native boolean add(E item);
    public native boolean remove(Object item);
    public native void clear();

    public Iterator<E> iterator() { return new Slots<E>(this); }
    public Object clone() { return new HashSet<E>(this); }
}
