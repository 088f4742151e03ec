import java.util.*;

class Loops extends Case {
    void run() {
        String seen = "";
        outer:
        for (int i = 0, j = 9; i < j; i++, j--) {
            for (long k : new int[] {1, 2, 3}) {
                if (k == 2) continue;
                if (i == 1) continue outer;
                if (i == 3) break outer;
                seen += i + ":" + k + " ";
            }
        }
        is(seen, "0:1 0:3 2:1 2:3 ");
        int n = 0;
        do { if (n++ < 5) continue; } while (n < 3);
        block: { if (n == 3) break block; n = 0; }
        is(n, "3");
        Iterable<Integer> two = () -> List.of(1, 2).iterator();
        for (double each : two) seen = "" + each;
        is(seen, "2.0");
    }
}

class Switches extends Case {
    enum Kind { A, B, C }

    static final int TWO = 1 + 1;
    static final String WORD = "w";
    static final int A = 7;

    static String fall(int n) {
        String seen = "";
        switch (n) {
            case 1: int shared; seen += "1";
            default: seen += "d";
            case TWO: shared = 2; seen += shared; break;
            case 'a', -1: return "a";
        }
        return seen;
    }

    static double arrow(Kind kind) {
        return switch (kind) {
            case A, B -> { for (int i = 1; ; i++) switch (i) { case 3: yield i; } }
            case C -> 0.5;
        };
    }

    void run() {
        is(fall(1) + " " + fall(2) + " " + fall(3) + " " + fall(97) + fall(-1), "1d2 2 d2 aa");
        is(arrow(Kind.A) + " " + arrow(Kind.C), "3.0 0.5");
        is(switch (new String("w1")) { case WORD + 1 -> "yes"; default -> "no"; }, "yes");
        is(switch (List.of('a').get(0)) { case 97 -> "yes"; default -> "no"; }, "yes");
        is("" + switch (TWO) { case 2 -> 1; default -> 2.0; }, "1.0");
        switch (List.of(Kind.A).get(0)) { case A: break; default: line("not A"); }
        fails(() -> arrow(null), "NullPointerException");
        fails(() -> { switch ((String) null) { default: } }, "NullPointerException");
    }
}

class Finally extends Case {
    String seen = "";

    int kept() {
        int n = 1;
        try { return n; } finally { n = 2; seen += n; }
    }

    int replaced() {
        try { throw new IllegalStateException(); } finally { return 3; }
    }

    void run() {
        is(kept() + " " + replaced() + " " + seen, "1 3 2");
        for (int i = 0; i < 3; i++) {
            try {
                try { if (i == 0) continue; if (i == 1) throw new Error(); break; } finally { seen += "f"; }
            } catch (RuntimeException | Error caught) {
                seen += "c";
            } finally {
                seen += i;
            }
        }
        is(seen, "2f0fc1f2");
        is(1 + switch (0) { default: try { yield 1 / 0; } catch (Exception caught) { yield 2; } finally { seen = ""; } } + seen, "3");
    }
}

class Exceptions extends Case {
    static class Own extends Exception {
        final int code;

        Own(int code, Throwable cause) { super("own " + code, cause); this.code = code; }
    }

    void run() {
        try {
            try { Object text = "a"; is((Integer) text, ""); } catch (ClassCastException cause) { throw new Own(4, cause); }
        } catch (RuntimeException wrong) {
            line("caught by the wrong clause");
        } catch (Own own) {
            is(own + " " + own.code + " " + (own.getCause() instanceof ClassCastException), "Exceptions$Own: own 4 4 true");
        }
        fails(() -> { throw null; }, "NullPointerException");
        fails(() -> { Object none = null; synchronized (none) { } }, "NullPointerException");
        assert false : "assertions are off";
    }
}

class Resources extends Case {
    String seen = "";

    class Door implements AutoCloseable {
        final String name;

        Door(String name) { this.name = name; seen += "+" + name; }

        public void close() { seen += "-" + name; throw new IllegalStateException(name); }
    }

    void run() {
        Door a = new Door("a");
        try (a; Door none = null; var b = new Door("b")) {
            throw new Error("body");
        } catch (Error caught) {
            is(seen + " " + caught.getMessage() + " " + caught.getSuppressed()[0].getMessage(), "+a+b-b-a body b");
        }
        fails(() -> { try (a) { return; } }, "IllegalStateException");
    }
}

class Patterns extends Case {
    String text = "field";

    String negated(Object object) {
        if (!(object instanceof String text)) return text;
        return text;
    }

    void run() {
        Object object = "abc";
        is(object instanceof String text && text.length() > 2 ? text : text, "abc");
        is(object instanceof Integer text ? "" + text : text, "field");
        is(!(object instanceof String text) || text.isEmpty(), "false");
        is(negated("a") + " " + negated(1) + " " + negated(null), "a field field");
        if (object instanceof String text) is(text, "abc");
        is(text, "field");
    }
}
