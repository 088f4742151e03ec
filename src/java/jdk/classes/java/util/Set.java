package java.util;

public interface Set<E> extends Collection<E> {
    static <E> Set<E> of(E... items) {
        ImmutableSet<E> set = new ImmutableSet<E>(items);
        if (set.size() != items.length) throw new IllegalArgumentException("duplicate element");
        return set;
    }

    static <E> Set<E> copyOf(Collection<? extends E> items) { return new ImmutableSet<E>(items.toArray()); }
}
