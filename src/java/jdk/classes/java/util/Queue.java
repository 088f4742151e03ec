package java.util;

public interface Queue<E> extends Collection<E> {
    boolean offer(E item);
    E remove();
    boolean remove(Object item);
    E poll();
    E element();
    E peek();
}
