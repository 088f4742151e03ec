package java.util.stream;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.ImmutableList;
import java.util.Iterator;
import java.util.List;
import java.util.NoSuchElementException;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.BiFunction;
import java.util.function.BinaryOperator;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.function.ToIntFunction;
import java.util.function.ToLongFunction;
import java.util.function.UnaryOperator;

/** A lazy stream: each stage pulls its items from the one before. */
public final class Stream<T> implements AutoCloseable {
    /** What a source gives when it has no more. */
    private static final Object END = new Object();

    private final Supplier<Object> source;

    private Stream(Supplier<Object> source) { this.source = source; }

    public static <T> Stream<T> $over(Iterator<? extends T> items) { return new Stream<T>(() -> items.hasNext() ? (Object) items.next() : END); }
    public static <T> Stream<T> empty() { return new Stream<T>(() -> END); }
    public static <T> Stream<T> of(T... items) { return Arrays.stream(items); }
    public static <T> Stream<T> ofNullable(T item) { return item == null ? Stream.<T>empty() : Collections.singletonList(item).stream(); }
    public static <T> Stream<T> generate(Supplier<? extends T> make) { return new Stream<T>(() -> make.get()); }
    public static <T> Stream<T> iterate(T first, Predicate<? super T> goesOn, UnaryOperator<T> step) { return iterate(first, step).takeWhile(goesOn); }

    public static <T> Stream<T> iterate(T first, UnaryOperator<T> step) {
        Object[] last = {END};
        return new Stream<T>(() -> last[0] = last[0] == END ? first : step.apply((T) last[0]));
    }

    public static <T> Stream<T> concat(Stream<? extends T> first, Stream<? extends T> second) {
        return List.of(first, second).stream().flatMap((Stream<? extends T> part) -> part);
    }

    public Stream<T> filter(Predicate<? super T> test) {
        return new Stream<T>(() -> {
            Object item = source.get();
            while (item != END && !test.test((T) item)) item = source.get();
            return item;
        });
    }

    public <R> Stream<R> map(Function<? super T, ? extends R> change) {
        return new Stream<R>(() -> {
            Object item = source.get();
            return item == END ? END : (Object) change.apply((T) item);
        });
    }

    public <R> Stream<R> flatMap(Function<? super T, ? extends Stream<? extends R>> change) {
        Stream<?>[] current = new Stream<?>[1];
        return new Stream<R>(() -> {
            while (true) {
                Object item = current[0] == null ? END : current[0].source.get();
                if (item != END) return item;
                Object next = source.get();
                if (next == END) return END;
                current[0] = change.apply((T) next);
            }
        });
    }

    public Stream<T> takeWhile(Predicate<? super T> test) {
        return new Stream<T>(() -> {
            Object item = source.get();
            return item != END && test.test((T) item) ? item : END;
        });
    }

    public Stream<T> dropWhile(Predicate<? super T> test) {
        boolean[] hasStarted = new boolean[1];
        return filter((T item) -> hasStarted[0] = hasStarted[0] || !test.test(item));
    }

    public Stream<T> limit(long count) {
        if (count < 0) throw new IllegalArgumentException(Long.toString(count));
        long[] taken = new long[1];
        return new Stream<T>(() -> taken[0]++ < count ? source.get() : END);
    }

    public Stream<T> skip(long count) {
        if (count < 0) throw new IllegalArgumentException(Long.toString(count));
        long[] seen = new long[1];
        return filter((T item) -> seen[0]++ >= count);
    }

    public Stream<T> distinct() {
        HashSet<T> seen = new HashSet<T>();
        return filter((T item) -> seen.add(item));
    }

    public Stream<T> peek(Consumer<? super T> action) {
        return filter((T item) -> {
            action.accept(item);
            return true;
        });
    }

    public Stream<T> sorted(Comparator<? super T> order) {
        Stream<Stream<T>> once = Stream.ofNullable(this);
        return once.flatMap((Stream<T> all) -> {
            ArrayList<T> items = all.drain();
            items.sort(order);
            return items.stream();
        });
    }

    public Stream<T> sorted() { return sorted(null); }
    public Stream<T> parallel() { return this; }
    public Stream<T> sequential() { return this; }
    public Stream<T> unordered() { return this; }
    public IntStream mapToInt(ToIntFunction<? super T> change) { return new IntStream(map((T item) -> Integer.valueOf(change.applyAsInt(item)))); }
    public LongStream mapToLong(ToLongFunction<? super T> change) { return new LongStream(map((T item) -> Long.valueOf(change.applyAsLong(item)))); }
    public IntStream flatMapToInt(Function<? super T, IntStream> change) { return new IntStream(flatMap((T item) -> ((IntStream) change.apply(item)).boxed())); }
    public void close() {}

    public void forEach(Consumer<? super T> action) {
        for (Object item = source.get(); item != END; item = source.get()) action.accept((T) item);
    }

    private ArrayList<T> drain() {
        ArrayList<T> items = new ArrayList<T>();
        for (Object item = source.get(); item != END; item = source.get()) items.add((T) item);
        return items;
    }

    public long count() {
        long count = 0;
        while (source.get() != END) count++;
        return count;
    }

    public T reduce(T result, BinaryOperator<T> combine) { return reduce(result, combine, combine); }

    public <U> U reduce(U result, BiFunction<U, ? super T, U> add, BinaryOperator<U> combine) {
        for (Object item = source.get(); item != END; item = source.get()) result = add.apply(result, (T) item);
        return result;
    }

    public Optional<T> reduce(BinaryOperator<T> combine) {
        Object first = source.get();
        return first == END ? Optional.<T>empty() : Optional.of(reduce((T) first, combine));
    }

    public <R> R collect(Supplier<R> make, BiConsumer<R, ? super T> add, BiConsumer<R, R> combine) {
        R result = make.get();
        forEach((T item) -> add.accept(result, item));
        return result;
    }

    public Optional<T> findFirst() {
        Object first = source.get();
        return first == END ? Optional.<T>empty() : Optional.of((T) first);
    }

    public Iterator<T> iterator() {
        return new Iterator<T>() {
            private Object ahead;
            private boolean hasLooked;

            public boolean hasNext() {
                if (!hasLooked) ahead = source.get();
                hasLooked = true;
                return ahead != END;
            }

            public T next() {
                if (!hasNext()) throw new NoSuchElementException();
                hasLooked = false;
                return (T) ahead;
            }
        };
    }

    public <R, A> R collect(Collector<? super T, A, R> collector) { return ((Collector<T, A, R>) collector).$collect(drain()); }
    public void forEachOrdered(Consumer<? super T> action) { forEach(action); }
    public Optional<T> findAny() { return findFirst(); }
    public boolean anyMatch(Predicate<? super T> test) { return filter(test).source.get() != END; }
    public boolean allMatch(Predicate<? super T> test) { return !anyMatch((T item) -> !test.test(item)); }
    public boolean noneMatch(Predicate<? super T> test) { return !anyMatch(test); }
    public Optional<T> min(Comparator<? super T> order) { return reduce((T a, T b) -> order.compare(a, b) <= 0 ? a : b); }
    public Optional<T> max(Comparator<? super T> order) { return reduce((T a, T b) -> order.compare(a, b) >= 0 ? a : b); }
    public List<T> toList() { return new ImmutableList<T>(toArray(), true); }
    public Object[] toArray() { return drain().toArray(); }
    public <A> A[] toArray(IntFunction<A[]> make) { return drain().toArray(make.apply(0)); }
}
