package java.util.stream;

import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.function.BiConsumer;
import java.util.function.IntBinaryOperator;
import java.util.function.IntConsumer;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.function.IntUnaryOperator;
import java.util.function.ObjIntConsumer;
import java.util.function.Supplier;

public final class IntStream {
    private final Stream<Integer> items;

    IntStream(Stream<Integer> items) { this.items = items; }

    public static IntStream empty() { return range(0, 0); }
    public static IntStream of(int... items) { return range(0, items.length).map((int index) -> items[index]); }
    public static IntStream range(int from, int to) { return iterate(from, (int last) -> last + 1).limit(Math.max(0L, (long) to - from)); }
    public static IntStream rangeClosed(int from, int to) { return iterate(from, (int last) -> last + 1).limit(Math.max(0L, 1L + to - from)); }
    public static IntStream concat(IntStream first, IntStream second) { return new IntStream(Stream.concat(first.items, second.items)); }
    public static IntStream iterate(int first, IntPredicate goesOn, IntUnaryOperator step) { return iterate(first, step).takeWhile(goesOn); }

    public static IntStream iterate(int first, IntUnaryOperator step) {
        return new IntStream(Stream.iterate(Integer.valueOf(first), (Integer last) -> Integer.valueOf(step.applyAsInt(last))));
    }

    public static IntStream $ofText(String text, boolean joinsPairs) {
        if (!joinsPairs) return range(0, text.length()).map((int index) -> (int) text.charAt(index));
        IntUnaryOperator step = (int index) -> index + Character.charCount(text.codePointAt(index));
        return iterate(0, (int index) -> index < text.length(), step).map((int index) -> text.codePointAt(index));
    }

    public Stream<Integer> boxed() { return items; }
    public IntStream filter(IntPredicate test) { return new IntStream(items.filter((Integer item) -> test.test(item))); }
    public IntStream takeWhile(IntPredicate test) { return new IntStream(items.takeWhile((Integer item) -> test.test(item))); }
    public IntStream dropWhile(IntPredicate test) { return new IntStream(items.dropWhile((Integer item) -> test.test(item))); }
    public IntStream map(IntUnaryOperator change) { return items.mapToInt((Integer item) -> change.applyAsInt(item)); }
    public <U> Stream<U> mapToObj(IntFunction<? extends U> change) { return items.map((Integer item) -> change.apply(item)); }
    public IntStream flatMap(IntFunction<IntStream> change) { return items.flatMapToInt((Integer item) -> change.apply(item)); }
    public LongStream asLongStream() { return items.mapToLong((Integer item) -> item.longValue()); }
    public IntStream limit(long count) { return new IntStream(items.limit(count)); }
    public IntStream skip(long count) { return new IntStream(items.skip(count)); }
    public IntStream distinct() { return new IntStream(items.distinct()); }
    public IntStream sorted() { return new IntStream(items.sorted()); }

    public void forEach(IntConsumer action) { items.forEach((Integer item) -> action.accept(item)); }
    public void forEachOrdered(IntConsumer action) { forEach(action); }
    public boolean anyMatch(IntPredicate test) { return items.anyMatch((Integer item) -> test.test(item)); }
    public boolean allMatch(IntPredicate test) { return !items.anyMatch((Integer item) -> !test.test(item)); }
    public boolean noneMatch(IntPredicate test) { return !anyMatch(test); }
    public long count() { return items.count(); }
    public int sum() { return reduce(0, (int a, int b) -> a + b); }
    public OptionalInt min() { return reduce((int a, int b) -> Math.min(a, b)); }
    public OptionalInt max() { return reduce((int a, int b) -> Math.max(a, b)); }
    public OptionalInt findFirst() { return new OptionalInt(items.findFirst()); }
    public OptionalInt findAny() { return findFirst(); }
    public OptionalInt reduce(IntBinaryOperator combine) { return new OptionalInt(items.reduce((Integer a, Integer b) -> Integer.valueOf(combine.applyAsInt(a, b)))); }
    public int reduce(int first, IntBinaryOperator combine) { return concat(of(first), this).reduce(combine).getAsInt(); }

    public <R> R collect(Supplier<R> make, ObjIntConsumer<R> add, BiConsumer<R, R> combine) {
        R result = make.get();
        forEach((int item) -> add.accept(result, item));
        return result;
    }

    public OptionalDouble average() {
        int[] all = toArray();
        return all.length == 0 ? OptionalDouble.empty() : OptionalDouble.of((double) of(all).asLongStream().sum() / all.length);
    }

    public int[] toArray() {
        Object[] boxes = items.toArray();
        int[] array = new int[boxes.length];
        for (int i = 0; i < array.length; i++) array[i] = (Integer) boxes[i];
        return array;
    }
}
