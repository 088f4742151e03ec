import java.lang.reflect.Field;
import java.util.*;
import org.antlr.v4.runtime.misc.Interval;
import org.antlr.v4.runtime.misc.IntervalSet;
import org.antlr.v4.unicode.UnicodeData;

/**
 * Prints src/read/grammar/unicode/properties.txt from ANTLR's jar. With the argument "plain" it prints
 * each name with its whole set instead, for the test that compares the two.
 */
public class UnicodeTable {
    static final String HEADER = """
        # The names that ANTLR 4.13.2 takes in \\p{...}, and their sets. Do not edit; to make it again:
        #   java -cp "$ANTLR_JAR" tests/antlr/UnicodeTable.java > src/read/grammar/unicode/properties.txt
        #
        # The data is from the Unicode Character Database 15.0 and CLDR, by way of ICU and ANTLR's jar.
        # Copyright (c) Unicode, Inc. Used under the Unicode License, https://www.unicode.org/license.txt
        #
        # A line is `names;base;ranges`. Its set holds the code points that are in the ranges or in the
        # earlier set called base, but not in both. The base may be left out.
        """;

    /** A set as the code points at which membership changes, and the names that stand for it. */
    record Row(List<String> names, Set<Integer> edges) {}

    public static void main(String[] args) throws Exception {
        Map<Set<Integer>, Row> rows = new LinkedHashMap<>();
        for (String name : names()) {
            IntervalSet set = UnicodeData.getPropertyCodePoints(name);
            // A name with a hyphen is in ANTLR's table, but no spelling reaches it.
            if (set == null) continue;
            Set<Integer> edges = edges(set);
            if (args.length > 0) System.out.println(name + ";" + ranges(edges));
            rows.computeIfAbsent(edges, key -> new Row(new ArrayList<>(), key)).names().add(name);
        }
        if (args.length == 0) printTable(rows.values());
    }

    static Set<String> names() throws Exception {
        Set<String> names = new TreeSet<>();
        for (String table : List.of("propertyCodePointRanges", "propertyAliases")) {
            Field field = UnicodeData.class.getDeclaredField(table);
            field.setAccessible(true);
            for (Object name : ((Map<?, ?>) field.get(null)).keySet()) names.add(name.toString().replace('-', '_'));
        }
        return names;
    }

    static void printTable(Collection<Row> rows) {
        System.out.print(HEADER);
        List<Row> bases = new ArrayList<>();
        for (Row row : rows) {
            String baseName = "";
            Set<Integer> rest = row.edges();
            // A small set reads better whole.
            if (rest.size() > 40) {
                for (Row base : bases) {
                    Set<Integer> difference = difference(row.edges(), base.edges());
                    if (difference.size() < rest.size()) {
                        baseName = base.names().get(0);
                        rest = difference;
                    }
                }
                bases.add(row);
            }
            System.out.println(String.join(" ", row.names()) + ";" + baseName + ";" + ranges(rest));
        }
    }

    static Set<Integer> edges(IntervalSet set) {
        Set<Integer> edges = new HashSet<>();
        for (Interval range : set.getIntervals()) edges.addAll(List.of(range.a, range.b + 1));
        return edges;
    }

    static Set<Integer> difference(Set<Integer> first, Set<Integer> second) {
        Set<Integer> edges = new HashSet<>(first);
        for (Integer edge : second) {
            if (!edges.remove(edge)) edges.add(edge);
        }
        return edges;
    }

    static String ranges(Set<Integer> edges) {
        StringJoiner text = new StringJoiner(" ");
        for (Iterator<Integer> sorted = new TreeSet<>(edges).iterator(); sorted.hasNext(); ) {
            int first = sorted.next();
            int last = sorted.next() - 1;
            text.add(first == last ? "%X".formatted(first) : "%X-%X".formatted(first, last));
        }
        return text.toString();
    }
}
