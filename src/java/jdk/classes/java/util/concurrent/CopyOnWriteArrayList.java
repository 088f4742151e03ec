package java.util.concurrent;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Iterator;
import java.util.List;
import java.util.function.Predicate;

public class CopyOnWriteArrayList<E> extends ArrayList<E> {
    public CopyOnWriteArrayList() {}
    public CopyOnWriteArrayList(Collection<? extends E> items) { super(items); }

    public boolean addIfAbsent(E item) { return !contains(item) && add(item); }
    public Iterator<E> iterator() { return Arrays.asList((E[]) toArray()).iterator(); }

    public boolean removeIf(Predicate<? super E> filter) {
        List<E> kept = new ArrayList<E>(this);
        if (!kept.removeIf(filter)) return false;
        clear();
        addAll(kept);
        return true;
    }
}
