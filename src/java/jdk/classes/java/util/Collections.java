package java.util;

public class Collections {
    public static <T> List<T> emptyList() { return new FixedList<T>(new Object[0]); }
    public static <T> Set<T> emptySet() { return unmodifiableSet(new HashSet<T>()); }
    public static <K, V> Map<K, V> emptyMap() { return unmodifiableMap(new HashMap<K, V>()); }
    public static <T> Iterator<T> emptyIterator() { return new ArrayList<T>().iterator(); }
    public static <T> List<T> singletonList(T item) { return new ImmutableList<T>(new Object[] {item}, true); }
    public static <T> Set<T> singleton(T item) { return unmodifiableSet(new HashSet<T>(singletonList(item))); }
    public static <T> Collection<T> unmodifiableCollection(Collection<? extends T> items) { return new Unmodifiable.CollectionView<T>(items); }
    public static <T> List<T> unmodifiableList(List<? extends T> items) { return new Unmodifiable.ListView<T>(items); }
    public static <T> Set<T> unmodifiableSet(Set<? extends T> items) { return new Unmodifiable.SetView<T>(items); }
    public static <K, V> Map<K, V> unmodifiableMap(Map<? extends K, ? extends V> map) { return new Unmodifiable.MapView<K, V>((Map<K, V>) map, true); }
    public static <T> Collection<T> synchronizedCollection(Collection<T> items) { return items; }
    public static <T> List<T> synchronizedList(List<T> items) { return items; }
    public static <T> Set<T> synchronizedSet(Set<T> items) { return items; }
    public static <K, V> Map<K, V> synchronizedMap(Map<K, V> map) { return map; }
    public static <T> Set<T> newSetFromMap(Map<T, Boolean> map) { return new KeysAsSet<T>(map); }
    public static <T> Comparator<T> reverseOrder() { return Comparator.reverseOrder(); }
    public static <T> Comparator<T> reverseOrder(Comparator<T> order) { return (T a, T b) -> Arrays.$compare(order, b, a); }
    public static <T> void sort(List<T> list) { list.sort(null); }
    public static <T> void sort(List<T> list, Comparator<? super T> order) { list.sort(order); }
    public static <T> T min(Collection<? extends T> items) { return min(items, null); }
    public static <T> T max(Collection<? extends T> items) { return max(items, null); }
    public static <T> T max(Collection<? extends T> items, Comparator<? super T> order) { return min(items, reverseOrder(order)); }
    public static <T> int binarySearch(List<? extends T> list, T item) { return binarySearch(list, item, null); }
    public static <T> void swap(List<T> list, int a, int b) { list.set(a, list.set(b, list.get(a))); }

    public static <K, V> Map<K, V> singletonMap(K key, V value) {
        HashMap<K, V> map = new HashMap<K, V>();
        map.put(key, value);
        return unmodifiableMap(map);
    }

    public static <T> List<T> nCopies(int count, T item) {
        if (count < 0) throw new IllegalArgumentException("List length = " + count);
        Object[] items = new Object[count];
        Arrays.fill(items, item);
        return new ImmutableList<T>(items, true);
    }

    public static <T> boolean addAll(Collection<? super T> target, T... items) {
        boolean changed = false;
        for (T item : items) {
            if (target.add(item)) changed = true;
        }
        return changed;
    }

    public static <T> void reverse(List<T> list) {
        for (int i = 0; i < list.size() / 2; i++) swap(list, i, list.size() - 1 - i);
    }

    public static <T> void fill(List<? super T> list, T item) {
        for (int i = 0; i < list.size(); i++) list.set(i, item);
    }

    public static int frequency(Collection<?> items, Object wanted) {
        int count = 0;
        for (Object item : items) {
            if (Objects.equals(wanted, item)) count++;
        }
        return count;
    }

    public static boolean disjoint(Collection<?> first, Collection<?> second) {
        for (Object item : second) {
            if (first.contains(item)) return false;
        }
        return true;
    }

    public static <T> T min(Collection<? extends T> items, Comparator<? super T> order) {
        Iterator<? extends T> rest = items.iterator();
        T least = rest.next();
        while (rest.hasNext()) {
            T item = rest.next();
            if (Arrays.$compare(order, item, least) < 0) least = item;
        }
        return least;
    }

    public static <T> int binarySearch(List<? extends T> list, T item, Comparator<? super T> order) {
        int first = 0;
        int last = list.size() - 1;
        while (first <= last) {
            int middle = (first + last) / 2;
            int sign = Arrays.$compare(order, list.get(middle), item);
            if (sign == 0) return middle;
            if (sign < 0) first = middle + 1;
            else last = middle - 1;
        }
        return -first - 1;
    }

    static final class KeysAsSet<T> extends AbstractMap.Keys<T, Boolean> {
        KeysAsSet(Map<T, Boolean> map) { super(map); }
        public boolean add(T item) { return map.put(item, Boolean.TRUE) == null; }
    }
}
