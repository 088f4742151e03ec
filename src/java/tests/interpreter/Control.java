import java.util.*;

class Control extends Check {
    enum Color { RED, GREEN, BLUE }

    static final int TWO = 2;
    static String log = "";
    static String text = "field";

    public static void main(String[] arguments) throws Exception {
        loops();
        switches();
        patterns("abc");
        exceptions();
        resources();
    }

    static void loops() {
        String seen = "";
        outer:
        for (int i = 0, j = 9; ; i++, j--) {
            for (var k : new int[] {0, 1, 2}) {
                if (k > i) continue outer;
                if (i == 2) break outer;
                seen += i + "" + j + k + " ";
            }
        }
        same(seen, "090 180 181 ");
        int n = 0;
        do {
            if (++n < 3) continue;
            seen = "" + n;
        } while (n < 3);
        block: {
            if (n == 3) break block;
            seen = "missed";
        }
        for (long item : List.of(1, 2)) seen += item << 32;
        same(seen, "342949672968589934592");
    }

    static String classic(int n) {
        String result = "";
        switch (n) {
            case 1: result += "one";
            case TWO: int shared = 2; result += shared; break;
            default: result += "other";
            case 'a', TWO + 2: shared = 4; result += shared;
        }
        return result;
    }

    static void switches() {
        same(classic(1) + classic(2) + classic(3) + classic(97), "one22other44");
        List<Color> colors = List.of(Color.BLUE, Color.RED);
        String seen = "";
        for (int i = 0; i < 2; i++) {
            switch (colors.get(i)) {
                case RED -> seen += "r";
                case BLUE -> { seen += "b"; continue; }
            }
            seen += ".";
        }
        same(seen, "br.");
        Color color = Color.GREEN;
        same("" + switch (color) { case RED, BLUE -> 0.5; case GREEN -> 1; }, "1.0");
        same(switch (color) { case RED, BLUE -> 0.5; case GREEN -> 1; }, "1");
        same(switch (seen) {
            case "br.":
                for (;;) {
                    switch (color) { default: yield "deep"; }
                }
            default: yield "none";
        }, "deep");
        String missing = null;
        fails(() -> { switch (missing) { default: } }, "NullPointerException");
    }

    static void patterns(Object object) {
        if (object instanceof String text && text.length() > 2) same(text, "abc");
        same(text, "field");
        same(!(object instanceof Integer number) || number > 0 ? text : "" + number, "field");
        if (!(object instanceof String text)) return;
        same(text, "abc");
    }

    static int overruled() {
        try { return 1; } finally { return 2; }
    }

    static int kept() {
        int n = 1;
        try { return n; } finally { n = overruled(); log += n; }
    }

    static class Failure extends RuntimeException {
        Failure(String message) { super(message); }
    }

    static int fail(String message) { throw new Failure(message); }

    static void exceptions() {
        same(kept() + log, "12");
        log = "";
        for (int i = 0; i < 2; i++) {
            try {
                try {
                    if (i == 0) continue;
                    same(1 + fail("inner"), "");
                } catch (IllegalStateException | Failure e) {
                    log += e.getMessage();
                    throw new IllegalArgumentException("outer", e);
                } finally {
                    log += "f";
                }
            } catch (RuntimeException e) {
                log += e.getMessage() + e.getCause().getMessage();
            }
        }
        same(log, "finnerfouterinner");
        fails(() -> { throw null; }, "NullPointerException");
    }

    record Resource(String name) implements AutoCloseable {
        public void close() {
            log += name;
            if (name.equals("bad")) fail("close");
        }
    }

    static void resources() {
        log = "";
        Resource existing = new Resource("a");
        try (existing; Resource none = null; var bad = new Resource("bad")) {
            fail("body");
        } catch (Failure e) {
            log += e.getMessage() + e.getSuppressed().length;
        }
        same(log, "badabody1");
    }
}
