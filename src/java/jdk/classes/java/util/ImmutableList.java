package java.util;

import java.util.function.Predicate;

/** What `List.of` and `Stream.toList` give. */
public final class ImmutableList<E> extends FixedList<E> {
    private final boolean allowsNull;

    public ImmutableList(Object[] items, boolean allowsNull) {
        super(items);
        this.allowsNull = allowsNull;
        if (!allowsNull && find(items, null) >= 0) throw new NullPointerException();
    }

    public E get(int index) { return (E) items[items.length == 1 || items.length == 2 ? Objects.checkIndex(index, items.length) : index]; }
    public E set(int index, E item) { throw new UnsupportedOperationException(); }
    public boolean remove(Object item) { throw new UnsupportedOperationException(); }
    public boolean removeIf(Predicate<? super E> filter) { throw new UnsupportedOperationException(); }
    public void clear() { throw new UnsupportedOperationException(); }

    public int indexOf(Object item) {
        if (item == null && !allowsNull) throw new NullPointerException();
        return find(items, item);
    }
}
