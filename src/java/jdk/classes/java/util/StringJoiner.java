package java.util;

public final class StringJoiner {
    private final StringBuilder text = new StringBuilder();
    private final String separator;
    private final String prefix;
    private final String suffix;
    private String whenEmpty;
    private boolean hasItems;

    public StringJoiner(CharSequence separator) { this(separator, "", ""); }

    public StringJoiner(CharSequence separator, CharSequence prefix, CharSequence suffix) {
        this.separator = separator.toString();
        this.prefix = prefix.toString();
        this.suffix = suffix.toString();
    }

    public StringJoiner setEmptyValue(CharSequence value) {
        whenEmpty = value.toString();
        return this;
    }

    public StringJoiner add(CharSequence item) {
        if (hasItems) text.append(separator);
        text.append(item);
        hasItems = true;
        return this;
    }

    public int length() { return toString().length(); }
    public String toString() { return !hasItems && whenEmpty != null ? whenEmpty : prefix + text + suffix; }
}
