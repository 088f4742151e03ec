package java.util;

public abstract class AbstractCollection<E> implements Collection<E> {
    public abstract Iterator<E> iterator();
    public abstract int size();
    public boolean isEmpty() { return size() == 0; }
    public boolean add(E item) { throw new UnsupportedOperationException(); }
    public boolean removeAll(Collection<?> items) { return removeIf(item -> items.contains(item)); }
    public boolean retainAll(Collection<?> items) { return removeIf(item -> !items.contains(item)); }
    public void clear() { removeIf(item -> true); }

    public boolean contains(Object wanted) {
        for (Object item : this) {
            if (Objects.equals(wanted, item)) return true;
        }
        return false;
    }

    public boolean containsAll(Collection<?> items) {
        for (Object item : items) {
            if (!contains(item)) return false;
        }
        return true;
    }

    public boolean addAll(Collection<? extends E> items) {
        boolean changed = false;
        for (Object item : items.toArray()) {
            if (add((E) item)) changed = true;
        }
        return changed;
    }

    public boolean remove(Object wanted) {
        Iterator<E> items = iterator();
        while (items.hasNext()) {
            if (Objects.equals(wanted, items.next())) {
                items.remove();
                return true;
            }
        }
        return false;
    }

    public Object[] toArray() {
        Object[] array = new Object[size()];
        int index = 0;
        for (Object item : this) array[index++] = item;
        return array;
    }

    public <T> T[] toArray(T[] array) {
        Object[] items = toArray();
        if (array.length < items.length) array = Arrays.copyOf(array, items.length);
        System.arraycopy(items, 0, array, 0, items.length);
        if (array.length > items.length) array[items.length] = null;
        return array;
    }

    public String toString() {
        StringJoiner text = new StringJoiner(", ", "[", "]");
        for (Object item : this) text.add(item == this ? "(this Collection)" : String.valueOf(item));
        return text.toString();
    }
}
