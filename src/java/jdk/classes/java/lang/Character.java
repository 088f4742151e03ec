package java.lang;

public final class Character implements Comparable<Character> {
    private final char value;

    public static final char MIN_VALUE = 0;
    public static final char MAX_VALUE = 0xffff;
    public static final char MIN_SURROGATE = 0xd800;
    public static final char MAX_SURROGATE = 0xdfff;
    public static final char MIN_HIGH_SURROGATE = 0xd800;
    public static final char MAX_HIGH_SURROGATE = 0xdbff;
    public static final char MIN_LOW_SURROGATE = 0xdc00;
    public static final char MAX_LOW_SURROGATE = 0xdfff;
    public static final int MIN_CODE_POINT = 0;
    public static final int MAX_CODE_POINT = 0x10ffff;
    public static final int MIN_SUPPLEMENTARY_CODE_POINT = 0x10000;
    public static final int MIN_RADIX = 2;
    public static final int MAX_RADIX = 36;
    public static final int SIZE = 16;

    public static final byte UNASSIGNED = 0;
    public static final byte UPPERCASE_LETTER = 1;
    public static final byte LOWERCASE_LETTER = 2;
    public static final byte TITLECASE_LETTER = 3;
    public static final byte MODIFIER_LETTER = 4;
    public static final byte OTHER_LETTER = 5;
    public static final byte NON_SPACING_MARK = 6;
    public static final byte ENCLOSING_MARK = 7;
    public static final byte COMBINING_SPACING_MARK = 8;
    public static final byte DECIMAL_DIGIT_NUMBER = 9;
    public static final byte LETTER_NUMBER = 10;
    public static final byte OTHER_NUMBER = 11;
    public static final byte SPACE_SEPARATOR = 12;
    public static final byte LINE_SEPARATOR = 13;
    public static final byte PARAGRAPH_SEPARATOR = 14;
    public static final byte CONTROL = 15;
    public static final byte FORMAT = 16;
    public static final byte PRIVATE_USE = 18;
    public static final byte SURROGATE = 19;
    public static final byte DASH_PUNCTUATION = 20;
    public static final byte START_PUNCTUATION = 21;
    public static final byte END_PUNCTUATION = 22;
    public static final byte CONNECTOR_PUNCTUATION = 23;
    public static final byte OTHER_PUNCTUATION = 24;
    public static final byte MATH_SYMBOL = 25;
    public static final byte CURRENCY_SYMBOL = 26;
    public static final byte MODIFIER_SYMBOL = 27;
    public static final byte OTHER_SYMBOL = 28;
    public static final byte INITIAL_QUOTE_PUNCTUATION = 29;
    public static final byte FINAL_QUOTE_PUNCTUATION = 30;

    public Character(char value) { this.value = value; }

    public char charValue() { return value; }
    public int compareTo(Character other) { return value - other.value; }
    public boolean equals(Object other) { return other instanceof Character && value == ((Character) other).value; }
    public int hashCode() { return value; }
    public String toString() { return String.valueOf(value); }

    public static native boolean isDigit(int codePoint);
    public static native boolean isLetter(int codePoint);
    public static native boolean isLetterOrDigit(int codePoint);
    public static native boolean isUpperCase(int codePoint);
    public static native boolean isLowerCase(int codePoint);
    public static native boolean isTitleCase(int codePoint);
    public static native boolean isWhitespace(int codePoint);
    public static native boolean isSpaceChar(int codePoint);
    public static native boolean isISOControl(int codePoint);
    public static native boolean isDefined(int codePoint);
    public static native boolean isJavaIdentifierStart(int codePoint);
    public static native boolean isJavaIdentifierPart(int codePoint);
    public static native boolean isUnicodeIdentifierStart(int codePoint);
    public static native boolean isUnicodeIdentifierPart(int codePoint);
    public static native boolean isIdentifierIgnorable(int codePoint);
    public static native boolean isAlphabetic(int codePoint);
    public static native boolean isIdeographic(int codePoint);

    // A method reference such as `Character::isDigit` may be given a Character.
    public static native boolean isDigit(char unit);
    public static native boolean isLetter(char unit);
    public static native boolean isLetterOrDigit(char unit);
    public static native boolean isUpperCase(char unit);
    public static native boolean isLowerCase(char unit);
    public static native boolean isWhitespace(char unit);
    public static native boolean isJavaIdentifierStart(char unit);
    public static native boolean isJavaIdentifierPart(char unit);

    public static native int getType(int codePoint);
    public static native int digit(int codePoint, int radix);
    public static native int getNumericValue(int codePoint);
    public static native int toUpperCase(int codePoint);
    public static native int toLowerCase(int codePoint);
    public static char toUpperCase(char unit) { return (char) toUpperCase((int) unit); }
    public static char toLowerCase(char unit) { return (char) toLowerCase((int) unit); }
    public static Character valueOf(char value) { return value; }
    public static int compare(char a, char b) { return a - b; }
    public static int hashCode(char value) { return value; }
    public static String toString(char value) { return String.valueOf(value); }
    public static String toString(int codePoint) { return String.valueOf(toChars(codePoint)); }
    public static boolean isSpace(char unit) { return " \t\n\f\r".indexOf(unit) >= 0; }
    public static boolean isSurrogate(char unit) { return unit >= 0xd800 && unit <= 0xdfff; }
    public static boolean isHighSurrogate(char unit) { return unit >= 0xd800 && unit <= 0xdbff; }
    public static boolean isLowSurrogate(char unit) { return unit >= 0xdc00 && unit <= 0xdfff; }
    public static boolean isSurrogatePair(char high, char low) { return isHighSurrogate(high) && isLowSurrogate(low); }
    public static boolean isValidCodePoint(int codePoint) { return codePoint >= 0 && codePoint <= 0x10ffff; }
    public static boolean isBmpCodePoint(int codePoint) { return codePoint >= 0 && codePoint <= 0xffff; }
    public static boolean isSupplementaryCodePoint(int codePoint) { return codePoint > 0xffff && codePoint <= 0x10ffff; }
    public static int charCount(int codePoint) { return codePoint > 0xffff ? 2 : 1; }
    public static int toCodePoint(char high, char low) { return 0x10000 + ((high - 0xd800) << 10) + (low - 0xdc00); }
    public static char highSurrogate(int codePoint) { return (char) (0xd800 + ((codePoint - 0x10000) >> 10)); }
    public static char lowSurrogate(int codePoint) { return (char) (0xdc00 + (codePoint & 0x3ff)); }
    public static int codePointAt(CharSequence text, int index) { return text.toString().codePointAt(index); }
    public static int codePointAt(char[] text, int index) { return String.valueOf(text).codePointAt(index); }
    public static int codePointBefore(CharSequence text, int index) { return text.toString().codePointBefore(index); }
    public static int codePointCount(CharSequence text, int from, int to) { return text.toString().codePointCount(from, to); }

    public static char forDigit(int digit, int radix) {
        if (radix < 2 || radix > 36 || digit < 0 || digit >= radix) return (char) 0;
        return (char) (digit < 10 ? '0' + digit : 'a' + digit - 10);
    }

    public static char[] toChars(int codePoint) {
        if (isBmpCodePoint(codePoint)) return new char[] {(char) codePoint};
        if (isValidCodePoint(codePoint)) return new char[] {highSurrogate(codePoint), lowSurrogate(codePoint)};
        throw new IllegalArgumentException(String.format("Not a valid Unicode code point: 0x%X", codePoint));
    }
}
