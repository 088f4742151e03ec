package java.util;

import java.util.function.Predicate;

/** A binary heap. */
public class PriorityQueue<E> extends AbstractCollection<E> implements Queue<E> {
    private final ArrayList<E> heap = new ArrayList<E>();
    private final Comparator<? super E> order;

    public PriorityQueue() { this.order = null; }
    public PriorityQueue(int capacity) { this.order = null; }
    public PriorityQueue(Comparator<? super E> order) { this.order = order; }
    public PriorityQueue(int capacity, Comparator<? super E> order) { this.order = order; }

    public int size() { return heap.size(); }
    public void clear() { heap.clear(); }
    public Iterator<E> iterator() { return Collections.unmodifiableList(heap).iterator(); }
    public boolean add(E item) { return offer(item); }
    public E peek() { return heap.isEmpty() ? null : heap.get(0); }
    public E element() { return heap.getFirst(); }
    public E poll() { return heap.isEmpty() ? null : remove(); }

    public boolean offer(E item) {
        heap.add(Objects.requireNonNull(item));
        rise(heap.size() - 1);
        return true;
    }

    public E remove() {
        E least = heap.getFirst();
        removeAt(0);
        return least;
    }

    public boolean remove(Object item) {
        int index = heap.indexOf(item);
        if (index >= 0) removeAt(index);
        return index >= 0;
    }

    public boolean removeIf(Predicate<? super E> filter) {
        boolean changed = heap.removeIf(filter);
        for (int i = heap.size() / 2 - 1; i >= 0; i--) sink(i);
        return changed;
    }

    private void removeAt(int index) {
        E last = heap.removeLast();
        if (index == heap.size()) return;
        heap.set(index, last);
        sink(index);
        rise(index);
    }

    private boolean isLess(int a, int b) { return Arrays.$compare(order, heap.get(a), heap.get(b)) < 0; }

    private void rise(int index) {
        while (index > 0 && isLess(index, (index - 1) / 2)) {
            Collections.swap(heap, index, (index - 1) / 2);
            index = (index - 1) / 2;
        }
    }

    private void sink(int index) {
        while (2 * index + 1 < heap.size()) {
            int child = 2 * index + 1;
            if (child + 1 < heap.size() && isLess(child + 1, child)) child++;
            if (!isLess(child, index)) return;
            Collections.swap(heap, index, child);
            index = child;
        }
    }
}
