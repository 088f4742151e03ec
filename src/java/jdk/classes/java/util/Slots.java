package java.util;

/** Walks the native table of a HashMap or a HashSet, and yields its keys. */
class Slots<E> implements Iterator<E> {
    final Object owner;
    int last = -1;
    private int next;
    private int version;

    Slots(Object owner) {
        this.owner = owner;
        this.next = after(owner, -1);
        this.version = version(owner);
    }

    /** The slot after this one in the order of iteration. Both ends are -1. */
    static native int after(Object owner, int slot);
    static native Object key(Object owner, int slot);
    static native Object value(Object owner, int slot);
    static native void delete(Object owner, int slot);
    static native int version(Object owner);
    static native void reserve(Object owner, int capacity, float loadFactor);
    /** Makes room for a map of this size, as `putAll` does before it copies. */
    static native void expect(Object owner, int size);
    static native void keepInsertionOrder(Object owner);
    static native void compareByIdentity(Object owner);
    static native void moveToEnd(Object owner, Object key);

    public boolean hasNext() { return next >= 0; }
    E item() { return (E) key(owner, last); }

    public E next() {
        if (version != version(owner)) throw new ConcurrentModificationException();
        if (next < 0) throw new NoSuchElementException();
        last = next;
        next = after(owner, last);
        return item();
    }

    public void remove() {
        if (last < 0) throw new IllegalStateException();
        if (version != version(owner)) throw new ConcurrentModificationException();
        delete(owner, last);
        last = -1;
        version = version(owner);
    }
}
