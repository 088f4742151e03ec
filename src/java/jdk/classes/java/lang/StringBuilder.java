package java.lang;

public class StringBuilder implements CharSequence, Appendable, Comparable<StringBuilder> {
    public StringBuilder() {}
    public StringBuilder(CharSequence text) { append(text.toString()); }

    public StringBuilder(int capacity) {
        if (capacity < 0) throw new NegativeArraySizeException(String.valueOf(capacity));
    }

    public native StringBuilder append(boolean value);
    public native StringBuilder append(char value);
    public native StringBuilder append(int value);
    public native StringBuilder append(long value);
    public native StringBuilder append(float value);
    public native StringBuilder append(double value);
    public native StringBuilder append(String value);
    public native StringBuilder append(CharSequence value);
    public native StringBuilder append(Object value);
    public StringBuilder append(char[] units) { return append(String.valueOf(units)); }
    public StringBuilder append(char[] units, int from, int count) { return append(String.valueOf(units, from, count)); }
    public StringBuilder append(CharSequence text, int from, int to) { return append(String.valueOf(text).substring(from, to)); }
    public StringBuilder appendCodePoint(int codePoint) { return append(Character.toChars(codePoint)); }

    public StringBuilder insert(int index, boolean value) { return replace(index, index, String.valueOf(value)); }
    public StringBuilder insert(int index, char value) { return replace(index, index, String.valueOf(value)); }
    public StringBuilder insert(int index, int value) { return replace(index, index, String.valueOf(value)); }
    public StringBuilder insert(int index, long value) { return replace(index, index, String.valueOf(value)); }
    public StringBuilder insert(int index, float value) { return replace(index, index, String.valueOf(value)); }
    public StringBuilder insert(int index, double value) { return replace(index, index, String.valueOf(value)); }
    public StringBuilder insert(int index, char[] value) { return replace(index, index, String.valueOf(value)); }
    public StringBuilder insert(int index, Object value) { return replace(index, index, String.valueOf(value)); }

    public native int length();
    public native char charAt(int index);
    public native void setCharAt(int index, char unit);
    public native void setLength(int length);
    public native StringBuilder replace(int from, int to, String text);
    public native StringBuilder reverse();
    public native String substring(int from, int to);
    public native int indexOf(String text, int from);
    public native String toString();

    public StringBuilder delete(int from, int to) { return replace(from, to, ""); }
    public String substring(int from) { return substring(from, length()); }
    public CharSequence subSequence(int from, int to) { return substring(from, to); }
    public int indexOf(String text) { return indexOf(text, 0); }
    public int lastIndexOf(String text) { return toString().lastIndexOf(text); }
    public int lastIndexOf(String text, int from) { return toString().lastIndexOf(text, from); }
    public int codePointAt(int index) { return substring(index, Math.min(index + 2, length())).codePointAt(0); }
    public int compareTo(StringBuilder other) { return toString().compareTo(other.toString()); }
    public void ensureCapacity(int capacity) {}
    public void trimToSize() {}

    public StringBuilder deleteCharAt(int index) {
        charAt(index);
        return delete(index, index + 1);
    }
}
