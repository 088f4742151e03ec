package java.util;

public interface NavigableSet<E> extends SortedSet<E> {
    E floor(E item);
    E ceiling(E item);
    E lower(E item);
    E higher(E item);
    E pollFirst();
    E pollLast();
}
