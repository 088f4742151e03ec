package java.util;

/** A view of an array, as `Arrays.asList` gives. */
class FixedList<E> extends AbstractList<E> implements RandomAccess {
    final Object[] items;

    FixedList(Object[] items) { this.items = Objects.requireNonNull(items); }

    static native int find(Object[] items, Object item);

    public int size() { return items.length; }
    public E get(int index) { return (E) items[index]; }
    public int indexOf(Object item) { return find(items, item); }
    public boolean contains(Object item) { return indexOf(item) >= 0; }

    public E set(int index, E item) {
        E old = get(index);
        items[index] = item;
        return old;
    }
}
