package java.lang.reflect;

/** An instance method without parameters. */
public final class Method {
    private final String name;

    public Method(String name) { this.name = name; }

    private static native Object call(Object target, String name);

    public String getName() { return name; }
    public void setAccessible(boolean isAccessible) {}

    public Object invoke(Object target, Object... arguments) throws InvocationTargetException {
        if (target == null) System.$unsupported("reflection calls only instance methods");
        try {
            return call(target, name);
        } catch (Throwable thrown) {
            throw new InvocationTargetException((String) null, thrown);
        }
    }
}
