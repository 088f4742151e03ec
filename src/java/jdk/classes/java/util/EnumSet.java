package java.util;

public class EnumSet<E extends Enum<E>> extends TreeSet<E> {
    private final Class<E> type;

    private EnumSet(Class<E> type) { this.type = type; }

    public boolean contains(Object item) { return $items.contains(item); }
    public boolean remove(Object item) { return $items.remove(item); }
    public EnumSet<E> clone() { return copyOf(this); }

    public static <E extends Enum<E>> EnumSet<E> noneOf(Class<E> type) { return new EnumSet<E>(type); }

    public static <E extends Enum<E>> EnumSet<E> allOf(Class<E> type) {
        EnumSet<E> set = new EnumSet<E>(type);
        set.$items.$append(type.getEnumConstants());
        return set;
    }

    public static <E extends Enum<E>> EnumSet<E> of(E first, E... rest) {
        EnumSet<E> set = new EnumSet<E>(first.getDeclaringClass());
        set.add(first);
        for (E item : rest) set.add(item);
        return set;
    }

    public static <E extends Enum<E>> EnumSet<E> range(E from, E to) {
        if (from.compareTo(to) > 0) throw new IllegalArgumentException(from + " > " + to);
        EnumSet<E> set = allOf(from.getDeclaringClass());
        set.removeIf((E item) -> item.compareTo(from) < 0 || item.compareTo(to) > 0);
        return set;
    }

    public static <E extends Enum<E>> EnumSet<E> copyOf(Collection<E> items) {
        if (!(items instanceof EnumSet) && items.isEmpty()) throw new IllegalArgumentException("Collection is empty");
        Class<E> type = items instanceof EnumSet ? ((EnumSet<E>) items).type : items.iterator().next().getDeclaringClass();
        EnumSet<E> set = new EnumSet<E>(type);
        set.addAll(items);
        return set;
    }

    public static <E extends Enum<E>> EnumSet<E> complementOf(EnumSet<E> other) {
        EnumSet<E> set = allOf(other.type);
        set.removeAll(other);
        return set;
    }
}
