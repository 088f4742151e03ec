package java.util;

import java.util.stream.IntStream;

public class BitSet implements Cloneable {
    private long[] words = new long[1];

    public BitSet() {}

    public BitSet(int capacity) {
        if (capacity < 0) throw new NegativeArraySizeException("nbits < 0: " + capacity);
        words = new long[(capacity + 63) >>> 6];
    }

    public boolean get(int bit) {
        if (bit < 0) throw new IndexOutOfBoundsException("bitIndex < 0: " + bit);
        return (bit >> 6) < words.length && (words[bit >> 6] & (1L << bit)) != 0;
    }

    public void flip(int bit) {
        if (bit < 0) throw new IndexOutOfBoundsException("bitIndex < 0: " + bit);
        if ((bit >> 6) >= words.length) words = Arrays.copyOf(words, Math.max(2 * words.length, (bit >> 6) + 1));
        words[bit >> 6] ^= 1L << bit;
    }

    public void set(int bit, boolean value) {
        if (get(bit) != value) flip(bit);
    }

    public void set(int from, int to, boolean value) {
        Objects.checkFromToIndex(from, to, Integer.MAX_VALUE);
        if (value && to > from) set(to - 1, true);
        int end = Math.min(to, size());
        while (from < end) {
            int stop = Math.min(end, (from | 63) + 1);
            long mask = (-1L >>> (64 - (stop - from))) << from;
            if (value) words[from >> 6] |= mask;
            else words[from >> 6] &= ~mask;
            from = stop;
        }
    }

    public void set(int bit) { set(bit, true); }
    public void set(int from, int to) { set(from, to, true); }
    public void clear(int bit) { set(bit, false); }
    public void clear(int from, int to) { set(from, to, false); }
    public void clear() { words = new long[words.length]; }
    public int size() { return 64 * words.length; }
    public boolean isEmpty() { return length() == 0; }
    private long word(int index) { return index < words.length ? words[index] : 0L; }

    public void flip(int from, int to) {
        for (int bit = from; bit < to; bit++) flip(bit);
    }

    public int length() {
        for (int i = words.length - 1; i >= 0; i--) {
            if (words[i] != 0) return 64 * i + 64 - Long.numberOfLeadingZeros(words[i]);
        }
        return 0;
    }

    public int cardinality() {
        int count = 0;
        for (long word : words) count += Long.bitCount(word);
        return count;
    }

    public int nextSetBit(int from) {
        if (from < 0) throw new IndexOutOfBoundsException("fromIndex < 0: " + from);
        for (int bit = from; bit < size(); bit = (bit | 63) + 1) {
            long rest = words[bit >> 6] >>> bit;
            if (rest != 0) return bit + Long.numberOfTrailingZeros(rest);
        }
        return -1;
    }

    public int nextClearBit(int from) {
        while (get(from)) from++;
        return from;
    }

    public int previousSetBit(int from) {
        int bit = Math.min(from, length() - 1);
        while (bit >= 0 && !get(bit)) bit--;
        return bit;
    }

    public void and(BitSet other) {
        for (int i = 0; i < words.length; i++) words[i] &= other.word(i);
    }

    public void andNot(BitSet other) {
        for (int i = 0; i < words.length; i++) words[i] &= ~other.word(i);
    }

    public void or(BitSet other) {
        words = Arrays.copyOf(words, Math.max(words.length, other.words.length));
        for (int i = 0; i < words.length; i++) words[i] |= other.word(i);
    }

    public void xor(BitSet other) {
        words = Arrays.copyOf(words, Math.max(words.length, other.words.length));
        for (int i = 0; i < words.length; i++) words[i] ^= other.word(i);
    }

    public boolean intersects(BitSet other) {
        for (int i = 0; i < words.length; i++) {
            if ((words[i] & other.word(i)) != 0) return true;
        }
        return false;
    }

    public Object clone() {
        BitSet copy = new BitSet();
        copy.words = words.clone();
        return copy;
    }

    public IntStream stream() { return IntStream.iterate(nextSetBit(0), (int bit) -> bit >= 0, (int bit) -> nextSetBit(bit + 1)); }
    public long[] toLongArray() { return Arrays.copyOf(words, (length() + 63) >>> 6); }
    public boolean equals(Object other) { return other instanceof BitSet && Arrays.equals(toLongArray(), ((BitSet) other).toLongArray()); }

    public int hashCode() {
        long hash = 1234;
        for (int i = 0; i < words.length; i++) hash ^= words[i] * (i + 1);
        return Long.hashCode(hash);
    }

    public String toString() {
        StringJoiner text = new StringJoiner(", ", "{", "}");
        for (int bit = nextSetBit(0); bit >= 0; bit = nextSetBit(bit + 1)) text.add(Integer.toString(bit));
        return text.toString();
    }
}
