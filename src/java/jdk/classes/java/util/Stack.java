package java.util;

public class Stack<E> extends Vector<E> {
    public native E push(E item);
    public native E pop();
    public native E peek();
    public native boolean empty();

    public int search(Object item) {
        int index = lastIndexOf(item);
        return index < 0 ? -1 : size() - index;
    }

    public Object clone() {
        Stack<E> copy = new Stack<E>();
        copy.addAll(this);
        return copy;
    }
}
