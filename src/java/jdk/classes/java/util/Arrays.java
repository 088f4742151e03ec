package java.util;

import java.util.stream.IntStream;
import java.util.stream.Stream;

public class Arrays {
    public static <T> List<T> asList(T... items) { return new FixedList<T>(items); }
    public static <T> Stream<T> stream(T[] array) { return asList(array).stream(); }
    public static <T> Stream<T> stream(T[] array, int from, int to) { return asList(array).subList(from, to).stream(); }
    public static IntStream stream(int[] array) { return IntStream.of(array); }
    public static void sort(Object[] array) { sort(array, null); }
    public static <T> void sort(T[] array, Comparator<? super T> order) { mergeSort(array.clone(), array, 0, array.length, order); }
    public static int binarySearch(Object[] array, Object item) { return Collections.binarySearch(asList(array), item); }
    public static <T> int binarySearch(T[] array, T item, Comparator<? super T> order) { return Collections.binarySearch(asList(array), item, order); }

    /** No order stands for the natural one. */
    public static int $compare(Comparator<?> order, Object a, Object b) {
        return order == null ? ((Comparable<Object>) a).compareTo(b) : ((Comparator<Object>) order).compare(a, b);
    }

    /** Sorts a range of `target`, which `scratch` holds too. */
    private static void mergeSort(Object[] scratch, Object[] target, int from, int to, Comparator<?> order) {
        if (to - from < 2) return;
        int middle = (from + to) >>> 1;
        mergeSort(target, scratch, from, middle, order);
        mergeSort(target, scratch, middle, to, order);
        int left = from;
        int right = middle;
        for (int i = from; i < to; i++) {
            boolean takesLeft = right == to || (left < middle && $compare(order, scratch[left], scratch[right]) <= 0);
            target[i] = takesLeft ? scratch[left++] : scratch[right++];
        }
    }

    public static native <T> T[] copyOf(T[] array, int length);
    public static native <T> T[] copyOfRange(T[] array, int from, int to);
    public static native void fill(Object[] array, Object value);
    public static native void fill(Object[] array, int from, int to, Object value);
    public static native boolean equals(Object[] a, Object[] b);
    public static native int hashCode(Object[] array);
    public static native String toString(Object[] array);

    public static native boolean[] copyOf(boolean[] array, int length);
    public static native boolean[] copyOfRange(boolean[] array, int from, int to);
    public static native void fill(boolean[] array, boolean value);
    public static native void fill(boolean[] array, int from, int to, boolean value);
    public static native boolean equals(boolean[] a, boolean[] b);
    public static native int hashCode(boolean[] array);
    public static native String toString(boolean[] array);

    public static native byte[] copyOf(byte[] array, int length);
    public static native byte[] copyOfRange(byte[] array, int from, int to);
    public static native void fill(byte[] array, byte value);
    public static native void fill(byte[] array, int from, int to, byte value);
    public static native boolean equals(byte[] a, byte[] b);
    public static native int hashCode(byte[] array);
    public static native String toString(byte[] array);
    public static native void sort(byte[] array);
    public static native int binarySearch(byte[] array, byte value);

    public static native short[] copyOf(short[] array, int length);
    public static native short[] copyOfRange(short[] array, int from, int to);
    public static native void fill(short[] array, short value);
    public static native void fill(short[] array, int from, int to, short value);
    public static native boolean equals(short[] a, short[] b);
    public static native int hashCode(short[] array);
    public static native String toString(short[] array);
    public static native void sort(short[] array);
    public static native int binarySearch(short[] array, short value);

    public static native char[] copyOf(char[] array, int length);
    public static native char[] copyOfRange(char[] array, int from, int to);
    public static native void fill(char[] array, char value);
    public static native void fill(char[] array, int from, int to, char value);
    public static native boolean equals(char[] a, char[] b);
    public static native int hashCode(char[] array);
    public static native String toString(char[] array);
    public static native void sort(char[] array);
    public static native int binarySearch(char[] array, char value);

    public static native int[] copyOf(int[] array, int length);
    public static native int[] copyOfRange(int[] array, int from, int to);
    public static native void fill(int[] array, int value);
    public static native void fill(int[] array, int from, int to, int value);
    public static native boolean equals(int[] a, int[] b);
    public static native int hashCode(int[] array);
    public static native String toString(int[] array);
    public static native void sort(int[] array);
    public static native int binarySearch(int[] array, int value);

    public static native long[] copyOf(long[] array, int length);
    public static native long[] copyOfRange(long[] array, int from, int to);
    public static native void fill(long[] array, long value);
    public static native void fill(long[] array, int from, int to, long value);
    public static native boolean equals(long[] a, long[] b);
    public static native int hashCode(long[] array);
    public static native String toString(long[] array);
    public static native void sort(long[] array);
    public static native int binarySearch(long[] array, long value);

    public static native float[] copyOf(float[] array, int length);
    public static native float[] copyOfRange(float[] array, int from, int to);
    public static native void fill(float[] array, float value);
    public static native void fill(float[] array, int from, int to, float value);
    public static native boolean equals(float[] a, float[] b);
    public static native int hashCode(float[] array);
    public static native String toString(float[] array);
    public static native void sort(float[] array);
    public static native int binarySearch(float[] array, float value);

    public static native double[] copyOf(double[] array, int length);
    public static native double[] copyOfRange(double[] array, int from, int to);
    public static native void fill(double[] array, double value);
    public static native void fill(double[] array, int from, int to, double value);
    public static native boolean equals(double[] a, double[] b);
    public static native int hashCode(double[] array);
    public static native String toString(double[] array);
    public static native void sort(double[] array);
    public static native int binarySearch(double[] array, double value);
}
