package java.lang;

public abstract class Enum<E extends Enum<E>> implements Comparable<E> {
    private String name;
    private int ordinal;

    public final String name() { return name; }
    public final int ordinal() { return ordinal; }
    public String toString() { return name; }
    public final int compareTo(E other) { return ordinal - ((Enum<?>) other).ordinal; }
    public final Class<E> getDeclaringClass() { return (Class<E>) (getClass().isEnum() ? getClass() : getClass().getSuperclass()); }

    public static <T extends Enum<T>> T valueOf(Class<T> type, String name) {
        for (Object constant : type.getEnumConstants()) {
            if (name.equals(((Enum<?>) constant).name)) return (T) constant;
        }
        throw new IllegalArgumentException("No enum constant " + type.getCanonicalName() + "." + name);
    }
}
