package java.util;

import java.util.function.IntFunction;
import java.util.function.Predicate;
import java.util.stream.Stream;

public interface Collection<E> extends Iterable<E> {
    int size();
    boolean isEmpty();
    boolean contains(Object item);
    boolean containsAll(Collection<?> items);
    boolean add(E item);
    boolean addAll(Collection<? extends E> items);
    boolean remove(Object item);
    boolean removeAll(Collection<?> items);
    boolean retainAll(Collection<?> items);
    void clear();
    Object[] toArray();
    <T> T[] toArray(T[] array);
    default <T> T[] toArray(IntFunction<T[]> make) { return toArray(make.apply(0)); }
    default Stream<E> stream() { return Stream.$over(iterator()); }
    default Stream<E> parallelStream() { return stream(); }

    default boolean removeIf(Predicate<? super E> filter) {
        boolean changed = false;
        Iterator<E> items = iterator();
        while (items.hasNext()) {
            if (filter.test(items.next())) {
                items.remove();
                changed = true;
            }
        }
        return changed;
    }
}
