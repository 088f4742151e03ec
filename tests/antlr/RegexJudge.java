import java.io.*;
import java.lang.Character.UnicodeBlock;
import java.lang.Character.UnicodeScript;
import java.nio.charset.StandardCharsets;
import java.util.*;
import java.util.regex.*;
import java.util.stream.*;

/**
 * Lets the tests ask java.util.regex. Each request is one line of tab-separated words, and so is
 * each answer. Words are UTF-8 in hex.
 *
 * <pre>
 * match REGEX TEXT...   what the regex matches at the start of each text, or "error"
 * keep  REGEX TEXT      the characters of the text that are in the class, or "error"
 * characters            all that this Java knows, but for surrogates and private use
 * names                 a property's name for each script and each block
 * version               Java's
 * </pre>
 */
public class RegexJudge {
    public static void main(String[] arguments) throws IOException {
        BufferedReader in = new BufferedReader(new InputStreamReader(System.in));
        HexFormat hex = HexFormat.of();
        for (String line; (line = in.readLine()) != null; ) {
            List<String> words = Stream.of(line.split("\t", -1))
                .map(word -> new String(hex.parseHex(word), StandardCharsets.UTF_8))
                .toList();
            Stream<String> answer;
            try {
                answer = answer(words).toList().stream();
            } catch (PatternSyntaxException | NullPointerException refusal) {
                // Java compiles some classes with an empty side of &&, and then fails on them.
                answer = Stream.of("error");
            }
            System.out.println(answer
                .map(word -> hex.formatHex(word.getBytes(StandardCharsets.UTF_8)))
                .collect(Collectors.joining("\t")));
        }
    }

    static Stream<String> answer(List<String> words) {
        switch (words.get(0)) {
            case "match":
                Pattern pattern = Pattern.compile(words.get(1));
                return words.stream().skip(2).map(pattern::matcher)
                    .map(matcher -> matcher.lookingAt() ? matcher.group() : "");
            case "keep":
                Matcher matcher = Pattern.compile(words.get(1)).matcher("");
                return Stream.of(text(words.get(2).codePoints()
                    .filter(c -> matcher.reset(Character.toString(c)).matches())));
            case "characters":
                return Stream.of(text(characters()));
            case "names":
                return Stream.concat(
                    Stream.of(UnicodeScript.values()).map(script -> "Is" + script),
                    characters().mapToObj(UnicodeBlock::of).distinct().map(block -> "In" + block));
            default:
                return Stream.of(String.valueOf(Runtime.version().feature()));
        }
    }

    static IntStream characters() {
        Set<Integer> left = Set.of(
            (int) Character.UNASSIGNED, (int) Character.SURROGATE, (int) Character.PRIVATE_USE);
        return IntStream.rangeClosed(0, Character.MAX_CODE_POINT)
            .filter(c -> !left.contains(Character.getType(c)));
    }

    static String text(IntStream characters) {
        int[] all = characters.toArray();
        return new String(all, 0, all.length);
    }
}
