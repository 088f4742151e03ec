package java.util;

public class LinkedList<E> extends AbstractList<E> implements Deque<E>, Cloneable {
    public LinkedList() {}
    public LinkedList(Collection<? extends E> items) { addAll(items); }

    public native int size();
    public native boolean isEmpty();
    public native void clear();
    public native boolean contains(Object item);
    public native Object[] toArray();
    public native E get(int index);
    public native E set(int index, E item);
    public native E remove(int index);
    public native void add(int index, E item);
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
    native int $version();

    public Object clone() { return new LinkedList<E>(this); }

    public Iterator<E> descendingIterator() {
        ListIterator<E> cursor = listIterator(size());
        return new Iterator<E>() {
            public boolean hasNext() { return cursor.hasPrevious(); }
            public E next() { return cursor.previous(); }
            public void remove() { cursor.remove(); }
        };
    }
}
