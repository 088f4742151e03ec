package java.util;

/** A sorted list, searched by halves. */
public class TreeSet<E> extends AbstractSet<E> implements NavigableSet<E> {
    final ArrayList<E> $items = new ArrayList<E>();
    private Comparator<? super E> $order;

    public TreeSet() {}
    public TreeSet(Comparator<? super E> order) { $order = order; }

    public TreeSet(Collection<? extends E> items) {
        if (items instanceof SortedSet) $order = ((SortedSet<E>) items).comparator();
        addAll(items);
    }

    public Comparator<? super E> comparator() { return $order; }
    public int size() { return $items.size(); }
    public void clear() { $items.clear(); }
    public Iterator<E> iterator() { return $items.iterator(); }
    public boolean contains(Object item) { return $search(item) >= 0; }
    public E first() { return $items.getFirst(); }
    public E last() { return $items.getLast(); }
    public E floor(E item) { return $at($countUpTo(item) - 1); }
    public E ceiling(E item) { return $at($countBelow(item)); }
    public E lower(E item) { return $at($countBelow(item) - 1); }
    public E higher(E item) { return $at($countUpTo(item)); }
    public E pollFirst() { return isEmpty() ? null : $items.removeFirst(); }
    public E pollLast() { return isEmpty() ? null : $items.removeLast(); }

    public boolean add(E item) {
        int index = $search(item);
        if (index < 0) $items.add(-index - 1, item);
        return index < 0;
    }

    public boolean remove(Object item) {
        int index = $search(item);
        if (index >= 0) $items.remove(index);
        return index >= 0;
    }

    private E $at(int index) { return index < 0 || index >= size() ? null : $items.get(index); }

    int $search(Object item) {
        if (item == null && $order == null) throw new NullPointerException();
        return Collections.binarySearch($items, (E) item, $order);
    }

    int $countBelow(E item) {
        int index = $search(item);
        return index < 0 ? -index - 1 : index;
    }

    int $countUpTo(E item) {
        int index = $search(item);
        return index < 0 ? -index - 1 : index + 1;
    }
}
