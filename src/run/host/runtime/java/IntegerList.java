package org.antlr.v4.runtime.misc;

import java.util.Arrays;
import java.util.Collection;

public class IntegerList {
    private int[] items = new int[4];
    int count;

    public IntegerList() {}
    public IntegerList(int capacity) {}
    public IntegerList(IntegerList other) { addAll(other); }
    public IntegerList(Collection<Integer> values) { addAll(values); }

    public final void add(int value) {
        if (count == items.length) items = Arrays.copyOf(items, 2 * count);
        items[count++] = value;
    }

    public final void addAll(int[] values) {
        for (int value : values) add(value);
    }

    public final void addAll(IntegerList other) { addAll(other.toArray()); }

    public final void addAll(Collection<Integer> values) {
        for (int value : values) add(value);
    }

    public final int get(int index) {
        if (index < 0 || index >= count) throw new IndexOutOfBoundsException();
        return items[index];
    }

    public final int set(int index, int value) {
        int old = get(index);
        items[index] = value;
        return old;
    }

    public final boolean contains(int value) {
        for (int index = 0; index < count; index++) {
            if (items[index] == value) return true;
        }
        return false;
    }

    public final int removeAt(int index) {
        int old = get(index);
        count--;
        for (int at = index; at < count; at++) items[at] = items[at + 1];
        return old;
    }

    public final void removeRange(int from, int to) {
        if (from < 0 || to < 0 || from > count || to > count) throw new IndexOutOfBoundsException();
        if (from > to) throw new IllegalArgumentException();
        System.arraycopy(items, to, items, from, count - to);
        count -= to - from;
    }

    public final void sort() {
        int[] sorted = toArray();
        Arrays.sort(sorted);
        System.arraycopy(sorted, 0, items, 0, count);
    }

    public final boolean isEmpty() { return count == 0; }
    public final int size() { return count; }
    public final void clear() { count = 0; }
    public final void trimToSize() {}
    public final int[] toArray() { return Arrays.copyOf(items, count); }
    public final int binarySearch(int value) { return Arrays.binarySearch(toArray(), value); }
    public boolean equals(Object object) { return object instanceof IntegerList other && Arrays.equals(toArray(), other.toArray()); }
    public int hashCode() { return Arrays.hashCode(toArray()); }
    public String toString() { return Arrays.toString(toArray()); }
}
