/** A program under test. What it logs is its result. */
abstract class Case {
    private static StringBuilder logged;

    abstract void run() throws Exception;

    String result() {
        logged = new StringBuilder();
        try {
            run();
        } catch (Throwable thrown) {
            line("threw " + thrown.getClass().getName());
        }
        return logged.toString();
    }

    /** Logs nothing if all is well. */
    static void is(Object actual, String expected) {
        if (!expected.equals(String.valueOf(actual))) line("expected " + expected + ", got " + actual);
    }

    static void fails(Runnable action, String exception) {
        try {
            action.run();
            line("expected " + exception);
        } catch (Throwable thrown) {
            is(thrown.getClass().getSimpleName(), exception);
        }
    }

    /** Keeps to printable ASCII, so that no encoding can blur a result. */
    static void line(String text) {
        for (int i = 0; i < text.length(); i++) {
            char unit = text.charAt(i);
            if (unit >= ' ' && unit <= '~') logged.append(unit);
            else logged.append('\\').append((int) unit);
        }
        logged.append('\t');
    }
}
