package java.util;

import java.util.function.UnaryOperator;

public interface List<E> extends Collection<E> {
    E get(int index);
    E set(int index, E item);
    boolean add(E item);
    void add(int index, E item);
    boolean addAll(Collection<? extends E> items);
    boolean addAll(int index, Collection<? extends E> items);
    E remove(int index);
    boolean remove(Object item);
    int indexOf(Object item);
    int lastIndexOf(Object item);
    ListIterator<E> listIterator();
    ListIterator<E> listIterator(int index);
    List<E> subList(int from, int to);

    default void addFirst(E item) { add(0, item); }
    default void addLast(E item) { add(item); }

    default E getFirst() {
        if (isEmpty()) throw new NoSuchElementException();
        return get(0);
    }

    default E getLast() {
        if (isEmpty()) throw new NoSuchElementException();
        return get(size() - 1);
    }

    default E removeFirst() {
        if (isEmpty()) throw new NoSuchElementException();
        return remove(0);
    }

    default E removeLast() {
        if (isEmpty()) throw new NoSuchElementException();
        return remove(size() - 1);
    }

    default void replaceAll(UnaryOperator<E> change) {
        for (int i = 0; i < size(); i++) set(i, change.apply(get(i)));
    }

    default void sort(Comparator<? super E> order) {
        E[] items = (E[]) toArray();
        Arrays.sort(items, order);
        for (int i = 0; i < items.length; i++) set(i, items[i]);
    }

    static <E> List<E> of(E... items) { return new ImmutableList<E>(items.clone(), false); }
    static <E> List<E> copyOf(Collection<? extends E> items) { return new ImmutableList<E>(items.toArray(), false); }
}
