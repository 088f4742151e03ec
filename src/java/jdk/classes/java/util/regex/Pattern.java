package java.util.regex;

import java.util.Arrays;
import java.util.function.Predicate;
import java.util.stream.Stream;

public final class Pattern {
    public static final int UNIX_LINES = 1;
    public static final int CASE_INSENSITIVE = 2;
    public static final int COMMENTS = 4;
    public static final int MULTILINE = 8;
    public static final int LITERAL = 16;
    public static final int DOTALL = 32;
    public static final int UNICODE_CASE = 64;
    public static final int CANON_EQ = 128;
    public static final int UNICODE_CHARACTER_CLASS = 256;

    final String regex;
    final int flags;
    /** -1 for a pattern that cannot be run, which matters only once it is used. */
    private final int groupCount;

    private Pattern(String regex, int flags) {
        this.regex = regex;
        this.flags = flags;
        this.groupCount = $groupCountIfRunnable(regex, flags);
    }

    int $groups() { return groupCount >= 0 ? groupCount : $groupCount(regex, flags); }

    private static native int $groupCountIfRunnable(String regex, int flags);
    private static native int $groupCount(String regex, int flags);
    private static native String[] $split(String regex, int flags, CharSequence input, int limit);
    static native int $groupNamed(String regex, int flags, String name);

    public static Pattern compile(String regex) { return new Pattern(regex, 0); }
    public static Pattern compile(String regex, int flags) { return new Pattern(regex, flags); }
    public static boolean matches(String regex, CharSequence input) { return input.toString().matches(regex); }
    public static String quote(String text) { return "\\Q" + text.replace("\\E", "\\E\\\\E\\Q") + "\\E"; }

    public Matcher matcher(CharSequence input) { return new Matcher(this, input); }
    public String[] split(CharSequence input) { return split(input, 0); }
    public String[] split(CharSequence input, int limit) { return $split(regex, flags, input, limit); }
    public Stream<String> splitAsStream(CharSequence input) { return Arrays.stream(split(input)); }
    public Predicate<String> asPredicate() { return (String text) -> matcher(text).find(); }
    public Predicate<String> asMatchPredicate() { return (String text) -> matcher(text).matches(); }
    public String pattern() { return regex; }
    public int flags() { return flags; }
    public String toString() { return regex; }
}
