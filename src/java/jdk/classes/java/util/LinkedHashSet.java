package java.util;

public class LinkedHashSet<E> extends HashSet<E> {
    public LinkedHashSet() { Slots.keepInsertionOrder(this); }
    public LinkedHashSet(int capacity) { this(); }
    public LinkedHashSet(int capacity, float loadFactor) { this(); }

    public LinkedHashSet(Collection<? extends E> items) {
        this();
        addAll(items);
    }

    public Object clone() { return new LinkedHashSet<E>(this); }
}
