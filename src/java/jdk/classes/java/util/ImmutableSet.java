package java.util;

import java.util.function.Predicate;

/** What `Set.of` gives. Java's order differs from run to run, so any will do. */
final class ImmutableSet<E> extends AbstractSet<E> {
    private final HashSet<E> set = new HashSet<E>();

    ImmutableSet(Object[] items) {
        for (Object item : items) {
            if (item == null) throw new NullPointerException();
            set.add((E) item);
        }
    }

    public int size() { return set.size(); }
    public Iterator<E> iterator() { return new Unmodifiable.Items<E>(set.iterator()); }
    public boolean remove(Object item) { throw new UnsupportedOperationException(); }
    public boolean removeIf(Predicate<? super E> filter) { throw new UnsupportedOperationException(); }

    public boolean contains(Object item) {
        if (item == null) throw new NullPointerException();
        return set.contains(item);
    }
}
