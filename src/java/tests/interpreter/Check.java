/** What the programs of this folder check their results with, here and on a JVM. */
class Check {
    static void same(Object actual, String expected) {
        String text = "" + actual;
        if (!text.equals(expected)) throw new Error("got " + text + ", expected " + expected);
    }

    static void that(boolean holds) {
        if (!holds) throw new Error("does not hold");
    }

    static void fails(Runnable code, String exception) {
        String thrown = "nothing";
        try {
            code.run();
        } catch (Throwable e) {
            thrown = e.getClass().getSimpleName();
        }
        same(thrown, exception);
    }
}
