package java.lang;

import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Locale;
import java.util.Objects;
import java.util.StringJoiner;
import java.util.regex.Pattern;
import java.util.stream.Stream;

public final class String implements CharSequence, Comparable<String> {
    public static final Comparator<String> CASE_INSENSITIVE_ORDER = new IgnoringCase();

    // The interpreter calls these for `new String(…)`.
    static String $new() { return $new(""); }
    static native String $new(CharSequence text);
    static String $new(char[] units) { return valueOf(units); }
    static String $new(char[] units, int from, int count) { return valueOf(units, from, count); }
    static String $new(byte[] bytes) { return $new(bytes, StandardCharsets.UTF_8); }
    static String $new(byte[] bytes, String charset) { return $new(bytes, Charset.forName(charset)); }
    static String $new(byte[] bytes, Charset charset) { return Charset.$decode(bytes, charset.name(), false); }
    static String $new(byte[] bytes, int from, int count) { return $new(bytes, from, count, StandardCharsets.UTF_8); }

    static String $new(byte[] bytes, int from, int count, Charset charset) {
        Objects.checkFromToIndex(from, from + count, bytes.length);
        return $new(Arrays.copyOfRange(bytes, from, from + count), charset);
    }

    static String $new(int[] codePoints, int from, int count) {
        StringBuilder text = new StringBuilder();
        for (int i = 0; i < count; i++) text.appendCodePoint(codePoints[from + i]);
        return text.toString();
    }

    public static native String valueOf(boolean value);
    public static native String valueOf(char value);
    public static native String valueOf(int value);
    public static native String valueOf(long value);
    public static native String valueOf(float value);
    public static native String valueOf(double value);
    public static native String valueOf(char[] units, int from, int count);
    public static String valueOf(char[] units) { return valueOf(units, 0, units.length); }
    public static String valueOf(Object value) { return value == null ? "null" : value.toString(); }
    public static String copyValueOf(char[] units) { return valueOf(units); }
    public static String format(String format, Object... arguments) { return new Formatting(format, arguments).run(); }
    public static String format(Locale locale, String format, Object... arguments) { return format(format, arguments); }
    public static String join(CharSequence separator, CharSequence... items) { return join(separator, Arrays.asList(items)); }

    public static String join(CharSequence separator, Iterable<? extends CharSequence> items) {
        StringJoiner text = new StringJoiner(separator);
        for (CharSequence item : items) text.add(item);
        return text.toString();
    }

    public native int length();
    public native boolean isEmpty();
    public native char charAt(int index);
    public native int codePointAt(int index);
    public native int codePointCount(int from, int to);
    public native boolean equals(Object other);
    public native boolean equalsIgnoreCase(String other);
    public native int hashCode();
    public native int compareTo(String other);
    public native int compareToIgnoreCase(String other);
    public native boolean startsWith(String prefix);
    public native boolean startsWith(String prefix, int from);
    public native boolean endsWith(String suffix);
    public native boolean contains(CharSequence text);
    public native int indexOf(int codePoint);
    public native int indexOf(int codePoint, int from);
    public native int indexOf(String text);
    public native int indexOf(String text, int from);
    public native int lastIndexOf(int codePoint);
    public native int lastIndexOf(int codePoint, int from);
    public native int lastIndexOf(String text);
    public native int lastIndexOf(String text, int from);
    public native String substring(int from);
    public native String substring(int from, int to);
    public native String replace(char old, char replacement);
    public native String replace(CharSequence old, CharSequence replacement);
    public native String toLowerCase();
    public native String toLowerCase(Locale locale);
    public native String toUpperCase();
    public native String toUpperCase(Locale locale);
    public native String trim();
    public native String stripLeading();
    public native String stripTrailing();
    public native String repeat(int count);
    public native String intern();
    public native char[] toCharArray();
    public native boolean matches(String regex);
    public native String[] split(String regex);
    public native String[] split(String regex, int limit);
    public native String replaceAll(String regex, String replacement);

    public String toString() { return this; }
    public String strip() { return stripLeading().stripTrailing(); }
    public boolean isBlank() { return stripLeading().isEmpty(); }
    public String concat(String other) { return other.isEmpty() ? this : this + other; }
    public boolean contentEquals(CharSequence other) { return equals(other.toString()); }
    public CharSequence subSequence(int from, int to) { return substring(from, to); }
    public String formatted(Object... arguments) { return format(this, arguments); }
    public String replaceFirst(String regex, String replacement) { return Pattern.compile(regex).matcher(this).replaceFirst(replacement); }
    String[] $noStrings() { return new String[0]; }
    String $replaceWithGroups(String regex, String replacement) { return Pattern.compile(regex).matcher(this).replaceAll(replacement); }
    public byte[] getBytes() { return getBytes(StandardCharsets.UTF_8); }
    public byte[] getBytes(String charset) { return getBytes(Charset.forName(charset)); }
    public byte[] getBytes(Charset charset) { return Charset.$encode(this, charset.name()); }
    public void getChars(int from, int to, char[] target, int at) { System.arraycopy(substring(from, to).toCharArray(), 0, target, at, to - from); }
    public boolean regionMatches(int from, String other, int otherFrom, int count) { return regionMatches(false, from, other, otherFrom, count); }

    public boolean regionMatches(boolean ignoresCase, int from, String other, int otherFrom, int count) {
        if (from < 0 || otherFrom < 0 || (long) from + count > length() || (long) otherFrom + count > other.length()) return false;
        if (count <= 0) return true;
        String mine = substring(from, from + count);
        String theirs = other.substring(otherFrom, otherFrom + count);
        return ignoresCase ? mine.equalsIgnoreCase(theirs) : mine.equals(theirs);
    }

    public int codePointBefore(int index) {
        char last = charAt(index - 1);
        return index > 1 && Character.isSurrogatePair(charAt(index - 2), last) ? codePointAt(index - 2) : (int) last;
    }

    public int offsetByCodePoints(int index, int count) {
        for (; count > 0; count--) index += Character.charCount(codePointAt(index));
        for (; count < 0; count++) index -= Character.charCount(codePointBefore(index));
        return index;
    }

    public Stream<String> lines() {
        ArrayList<String> lines = new ArrayList<String>(Arrays.asList(replace("\r\n", "\n").replace('\r', '\n').split("\n", -1)));
        if (lines.get(lines.size() - 1).isEmpty()) lines.remove(lines.size() - 1);
        return lines.stream();
    }

    private static final class IgnoringCase implements Comparator<String> {
        public int compare(String a, String b) { return a.compareToIgnoreCase(b); }
    }
}
