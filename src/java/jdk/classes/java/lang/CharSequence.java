package java.lang;

import java.util.stream.IntStream;

public interface CharSequence {
    int length();
    char charAt(int index);
    CharSequence subSequence(int from, int to);
    String toString();

    default boolean isEmpty() { return length() == 0; }
    default IntStream chars() { return IntStream.$ofText(toString(), false); }
    default IntStream codePoints() { return IntStream.$ofText(toString(), true); }
}
