package java.util.regex;

import java.util.Objects;
import java.util.function.Function;
import java.util.stream.Stream;

public final class Matcher implements MatchResult {
    // The modes of a search.
    private static final int FIND = 0;
    private static final int PREFIX = 1;
    private static final int WHOLE = 2;

    private final Pattern pattern;
    private CharSequence source;
    private String input;
    /** The region, which is searched as if it were all the input. */
    private String region;
    private int regionStart;
    private boolean isNewRegion;
    /** The start and end of each group within the region. Null without a match. */
    private int[] bounds;
    private int next;
    private int appended;

    Matcher(Pattern pattern, CharSequence input) {
        this.pattern = pattern;
        reset(input);
    }

    private native int[] $search(String regex, int flags, int mode, String input, int from, boolean isNewInput);

    public static String quoteReplacement(String text) { return text.replace("\\", "\\\\").replace("$", "\\$"); }

    public Pattern pattern() { return pattern; }
    public boolean matches() { return search(WHOLE, 0); }
    public boolean lookingAt() { return search(PREFIX, 0); }
    public boolean find() { return search(FIND, next); }
    public int groupCount() { return pattern.$groups(); }
    public int start() { return bound(0, 0); }
    public int start(int group) { return bound(group, 0); }
    public int start(String name) { return bound(named(name), 0); }
    public int end() { return bound(0, 1); }
    public int end(int group) { return bound(group, 1); }
    public int end(String name) { return bound(named(name), 1); }
    public String group() { return group(0); }
    public String group(int group) { return start(group) < 0 ? null : input.substring(start(group), end(group)); }
    public String group(String name) { return group(named(name)); }
    public int regionStart() { return regionStart; }
    public int regionEnd() { return regionStart + region.length(); }
    public Matcher reset() { return reset(source); }
    public StringBuilder appendTail(StringBuilder target) { return target.append(input.substring(appended)); }
    public String replaceAll(String replacement) { return replaceAll((MatchResult match) -> replacement); }

    public boolean find(int from) {
        reset();
        return search(FIND, Objects.checkIndex(from, input.length() + 1));
    }

    public Matcher reset(CharSequence text) {
        source = text;
        input = text.toString();
        return region(0, input.length());
    }

    public Matcher region(int from, int to) {
        String part = input.substring(from, to);
        isNewRegion |= part != region;
        region = part;
        regionStart = from;
        bounds = null;
        next = 0;
        appended = 0;
        return this;
    }

    public MatchResult toMatchResult() {
        Matcher copy = new Matcher(pattern, input);
        copy.regionStart = regionStart;
        copy.bounds = bounds;
        return copy;
    }

    public Stream<MatchResult> results() {
        return Stream.generate(() -> find() ? toMatchResult() : null).takeWhile((MatchResult match) -> match != null);
    }

    public String replaceAll(Function<MatchResult, String> replacement) {
        reset();
        if (!find()) return input;
        StringBuilder result = new StringBuilder();
        do {
            appendReplacement(result, replacement.apply(this));
        } while (find());
        return appendTail(result).toString();
    }

    public String replaceFirst(String replacement) {
        reset();
        if (!find()) return input;
        StringBuilder result = new StringBuilder();
        return appendReplacement(result, replacement).appendTail(result).toString();
    }

    public Matcher appendReplacement(StringBuilder target, String replacement) {
        target.append(input.substring(appended, start()));
        appended = end();
        int at = 0;
        while (at < replacement.length()) {
            char unit = replacement.charAt(at++);
            if (unit != '\\' && unit != '$') target.append(unit);
            else if (at == replacement.length()) throw new IllegalArgumentException("nothing follows '" + unit + "'");
            else if (unit == '\\') target.append(replacement.charAt(at++));
            else at = appendGroup(target, replacement, at);
        }
        return this;
    }

    /** Reads the reference after a `$`, and gives where it ends. */
    private int appendGroup(StringBuilder target, String replacement, int at) {
        int group = digitAt(replacement, at);
        if (group >= 0) {
            at++;
            while (digitAt(replacement, at) >= 0 && 10 * group + digitAt(replacement, at) <= groupCount()) {
                group = 10 * group + digitAt(replacement, at++);
            }
        } else {
            int close = replacement.indexOf('}', at);
            if (replacement.charAt(at) != '{' || close < 0) throw new IllegalArgumentException("Illegal group reference");
            group = named(replacement.substring(at + 1, close));
            at = close + 1;
        }
        target.append(Objects.toString(group(group), ""));
        return at;
    }

    private static int digitAt(String text, int at) { return at < text.length() ? "0123456789".indexOf(text.charAt(at)) : -1; }

    private boolean search(int mode, int from) {
        bounds = $search(pattern.regex, pattern.flags, mode, region, from, isNewRegion);
        isNewRegion = false;
        if (bounds != null) next = bounds[0] == bounds[1] ? bounds[1] + 1 : bounds[1];
        return bounds != null;
    }

    private int bound(int group, int side) {
        if (bounds == null) throw new IllegalStateException("No match found");
        if (group < 0 || group > groupCount()) throw new IndexOutOfBoundsException("No group " + group);
        int offset = bounds[2 * group + side];
        return offset < 0 ? -1 : regionStart + offset;
    }

    private int named(String name) {
        int group = Pattern.$groupNamed(pattern.regex, pattern.flags, name);
        if (group < 0) throw new IllegalArgumentException("No group with name <" + name + ">");
        return group;
    }
}
