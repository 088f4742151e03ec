package java.util;

import java.util.function.Supplier;

public final class Objects {
    public static native boolean equals(Object a, Object b);
    public static native int hashCode(Object item);
    public static int hash(Object... items) { return Arrays.hashCode(items); }
    public static String toString(Object item) { return String.valueOf(item); }
    public static String toString(Object item, String otherwise) { return item == null ? otherwise : item.toString(); }
    public static boolean isNull(Object item) { return item == null; }
    public static boolean nonNull(Object item) { return item != null; }
    public static <T> int compare(T a, T b, Comparator<? super T> order) { return a == b ? 0 : order.compare(a, b); }
    public static <T> T requireNonNullElse(T item, T otherwise) { return item != null ? item : requireNonNull(otherwise); }
    public static <T> T requireNonNullElseGet(T item, Supplier<? extends T> make) { return item != null ? item : requireNonNull(make.get()); }

    public static <T> T requireNonNull(T item) {
        if (item == null) throw new NullPointerException();
        return item;
    }

    public static <T> T requireNonNull(T item, String message) {
        if (item == null) throw new NullPointerException(message);
        return item;
    }

    public static <T> T requireNonNull(T item, Supplier<String> message) {
        if (item == null) throw new NullPointerException(message.get());
        return item;
    }

    public static int checkIndex(int index, int length) {
        if (index >= 0 && index < length) return index;
        throw new IndexOutOfBoundsException("Index " + index + " out of bounds for length " + length);
    }

    public static int checkFromToIndex(int from, int to, int length) {
        if (from >= 0 && from <= to && to <= length) return from;
        throw new IndexOutOfBoundsException("Range [" + from + ", " + to + ") out of bounds for length " + length);
    }
}
