package java.util;

public abstract class AbstractList<E> extends AbstractCollection<E> implements List<E> {
    protected int modCount;

    public abstract E get(int index);
    public E set(int index, E item) { throw new UnsupportedOperationException(); }
    public void add(int index, E item) { throw new UnsupportedOperationException(); }
    public E remove(int index) { throw new UnsupportedOperationException(); }
    public Iterator<E> iterator() { return new Cursor<E>(this, 0); }
    public ListIterator<E> listIterator() { return new Cursor<E>(this, 0); }
    public void clear() { removeRange(0, size()); }

    /** Changes whenever an item is added or removed. */
    int $version() { return modCount; }

    public boolean add(E item) {
        add(size(), item);
        return true;
    }

    public boolean addAll(int index, Collection<? extends E> items) {
        Objects.checkIndex(index, size() + 1);
        Object[] added = items.toArray();
        for (Object item : added) add(index++, (E) item);
        return added.length > 0;
    }

    protected void removeRange(int from, int to) {
        for (int i = to - 1; i >= from; i--) remove(i);
    }

    public int indexOf(Object item) {
        for (int i = 0; i < size(); i++) {
            if (Objects.equals(item, get(i))) return i;
        }
        return -1;
    }

    public int lastIndexOf(Object item) {
        for (int i = size() - 1; i >= 0; i--) {
            if (Objects.equals(item, get(i))) return i;
        }
        return -1;
    }

    public ListIterator<E> listIterator(int index) {
        Objects.checkIndex(index, size() + 1);
        return new Cursor<E>(this, index);
    }

    public List<E> subList(int from, int to) {
        if (from >= 0 && to <= size() && from > to) {
            throw new IllegalArgumentException("fromIndex(" + from + ") > toIndex(" + to + ")");
        }
        Objects.checkFromToIndex(from, to, size());
        return new Slice<E>(this, from, to - from);
    }

    public boolean equals(Object other) {
        return other instanceof List && Arrays.equals(toArray(), ((List<?>) other).toArray());
    }

    public int hashCode() { return Arrays.hashCode(toArray()); }

    static final class Cursor<E> implements ListIterator<E> {
        private final AbstractList<E> list;
        private int index;
        private int last = -1;
        private int version;

        Cursor(AbstractList<E> list, int index) {
            this.list = list;
            this.index = index;
            this.version = list.$version();
        }

        public boolean hasNext() { return index != list.size(); }
        public boolean hasPrevious() { return index != 0; }
        public int nextIndex() { return index; }
        public int previousIndex() { return index - 1; }

        public E next() {
            if (version != list.$version()) throw new ConcurrentModificationException();
            if (index >= list.size()) throw new NoSuchElementException();
            last = index++;
            return list.get(last);
        }

        public E previous() {
            if (version != list.$version()) throw new ConcurrentModificationException();
            if (index <= 0) throw new NoSuchElementException();
            last = --index;
            return list.get(last);
        }

        public void set(E item) {
            if (last < 0) throw new IllegalStateException();
            list.set(last, item);
        }

        public void add(E item) {
            list.add(index++, item);
            last = -1;
            version = list.$version();
        }

        public void remove() {
            if (last < 0) throw new IllegalStateException();
            if (version != list.$version()) throw new ConcurrentModificationException();
            list.remove(last);
            index = last;
            last = -1;
            version = list.$version();
        }
    }

    static final class Slice<E> extends AbstractList<E> {
        private final AbstractList<E> list;
        private final int start;
        private int length;

        Slice(AbstractList<E> list, int start, int length) {
            this.list = list;
            this.start = start;
            this.length = length;
            this.modCount = list.$version();
        }

        public int size() {
            if (modCount != list.$version()) throw new ConcurrentModificationException();
            return length;
        }

        public E get(int index) { return list.get(start + Objects.checkIndex(index, size())); }
        public E set(int index, E item) { return list.set(start + Objects.checkIndex(index, size()), item); }

        public void add(int index, E item) {
            list.add(start + Objects.checkIndex(index, size() + 1), item);
            modCount = list.$version();
            length++;
        }

        public E remove(int index) {
            E removed = list.remove(start + Objects.checkIndex(index, size()));
            modCount = list.$version();
            length--;
            return removed;
        }
    }
}
