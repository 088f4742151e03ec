package java.util;

public class ArrayList<E> extends AbstractList<E> implements RandomAccess, Cloneable {
    public ArrayList() {}
    public ArrayList(Collection<? extends E> items) { $append(items.toArray()); }

    public ArrayList(int capacity) {
        if (capacity < 0) throw new IllegalArgumentException("Illegal Capacity: " + capacity);
    }

    public native int size();
    public native boolean isEmpty();
    public native E get(int index);
    public native E set(int index, E item);
    public native boolean add(E item);
    public native void add(int index, E item);
    public native E remove(int index);
    public native void clear();
    public native int indexOf(Object item);
    public native boolean contains(Object item);
    public native Object[] toArray();
    native int $version();
    native void $append(Object[] items);

    public void ensureCapacity(int capacity) {}
    public void trimToSize() {}
    public Object clone() { return new ArrayList<E>(this); }

    public boolean addAll(Collection<? extends E> items) {
        Object[] added = items.toArray();
        $append(added);
        return added.length > 0;
    }

    public boolean remove(Object item) {
        int index = indexOf(item);
        if (index >= 0) remove(index);
        return index >= 0;
    }
}
