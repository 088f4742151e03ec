package java.util;

public class Vector<E> extends ArrayList<E> {
    public Vector() {}
    public Vector(int capacity) { super(capacity); }
    public Vector(Collection<? extends E> items) { super(items); }

    public void addElement(E item) { add(item); }
    public E elementAt(int index) { return get(index); }
    public E firstElement() { return getFirst(); }
    public E lastElement() { return getLast(); }
    public void insertElementAt(E item, int index) { add(index, item); }
    public void setElementAt(E item, int index) { set(index, item); }
    public void removeElementAt(int index) { remove(index); }
    public boolean removeElement(Object item) { return remove(item); }
    public void removeAllElements() { clear(); }
    public Object clone() { return new Vector<E>(this); }

    public void setSize(int size) {
        removeRange(size, size());
        while (size() < size) add(null);
    }
}
