package java.util;

public class ArrayDeque<E> extends AbstractCollection<E> implements Deque<E>, Cloneable {
    public ArrayDeque() {}
    public ArrayDeque(int capacity) {}
    public ArrayDeque(Collection<? extends E> items) { addAll(items); }

    public native int size();
    public native boolean isEmpty();
    public native void clear();
    public native boolean contains(Object item);
    public native Object[] toArray();
    public native boolean add(E item);
    public native boolean offer(E item);
    public native boolean offerFirst(E item);
    public native boolean offerLast(E item);
    public native void addFirst(E item);
    public native void addLast(E item);
    public native void push(E item);
    public native E pop();
    public native E remove();
    public native E removeFirst();
    public native E removeLast();
    public native E poll();
    public native E pollFirst();
    public native E pollLast();
    public native E element();
    public native E getFirst();
    public native E getLast();
    public native E peek();
    public native E peekFirst();
    public native E peekLast();
    native E $get(int index);
    native E $remove(int index);

    public Iterator<E> iterator() { return new Cursor<E>(this, 0, 1); }
    public Iterator<E> descendingIterator() { return new Cursor<E>(this, size() - 1, -1); }
    public ArrayDeque<E> clone() { return new ArrayDeque<E>(this); }

    static final class Cursor<E> implements Iterator<E> {
        private final ArrayDeque<E> deque;
        private final int step;
        private int index;
        private int remaining;
        private int last = -1;

        Cursor(ArrayDeque<E> deque, int index, int step) {
            this.deque = deque;
            this.index = index;
            this.step = step;
            this.remaining = deque.size();
        }

        public boolean hasNext() { return remaining > 0; }

        public E next() {
            if (remaining <= 0) throw new NoSuchElementException();
            if (index >= deque.size()) throw new ConcurrentModificationException();
            remaining--;
            last = index;
            index += step;
            return deque.$get(last);
        }

        public void remove() {
            if (last < 0) throw new IllegalStateException();
            deque.$remove(last);
            if (step > 0) index--;
            last = -1;
        }
    }
}
