private final java.util.Map<String, java.util.regex.Pattern> regexes = new java.util.HashMap<>();

// Whether the regex matches from here on. It can look behind as far as the start of the token.
private boolean regexAhead(String regex) {
    java.util.regex.Pattern pattern = regexes.computeIfAbsent(regex, java.util.regex.Pattern::compile);
    int here = _input.index();
    String before = regex.contains("(?<") ? _input.getText(Interval.of(_tokenStartCharIndex, here - 1)) : "";
    for (int length = 16; ; length *= 2) {
        String text = before + _input.getText(Interval.of(here, here + length - 1));
        java.util.regex.Matcher matcher = pattern.matcher(text).useTransparentBounds(true);
        boolean matches = matcher.region(before.length(), text.length()).lookingAt();
        if (!matcher.hitEnd() || here + length >= _input.size()) return matches;
    }
}
