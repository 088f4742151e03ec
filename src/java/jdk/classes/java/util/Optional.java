package java.util;

import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Stream;

public final class Optional<T> {
    private final T value;

    private Optional(T value) { this.value = value; }

    public static <T> Optional<T> empty() { return new Optional<T>(null); }
    public static <T> Optional<T> of(T value) { return new Optional<T>(Objects.requireNonNull(value)); }
    public static <T> Optional<T> ofNullable(T value) { return new Optional<T>(value); }

    public boolean isPresent() { return value != null; }
    public boolean isEmpty() { return value == null; }
    public T orElse(T otherwise) { return value != null ? value : otherwise; }
    public T orElseGet(Supplier<? extends T> make) { return value != null ? value : make.get(); }
    public T orElseThrow() { return get(); }
    public Optional<T> or(Supplier<Optional<T>> make) { return value != null ? this : make.get(); }
    public Optional<T> filter(Predicate<? super T> test) { return value == null || test.test(value) ? this : new Optional<T>(null); }
    public <U> Optional<U> map(Function<? super T, ? extends U> change) { return new Optional<U>(value == null ? null : change.apply(value)); }
    public <U> Optional<U> flatMap(Function<? super T, Optional<U>> change) { return value == null ? new Optional<U>(null) : change.apply(value); }
    public Stream<T> stream() { return Stream.ofNullable(value); }
    public boolean equals(Object other) { return other instanceof Optional && Objects.equals(value, ((Optional<?>) other).value); }
    public int hashCode() { return Objects.hashCode(value); }
    public String toString() { return value == null ? "Optional.empty" : "Optional[" + value + "]"; }

    public T get() {
        if (value == null) throw new NoSuchElementException("No value present");
        return value;
    }

    public <X extends Throwable> T orElseThrow(Supplier<? extends X> make) throws X {
        if (value == null) throw make.get();
        return value;
    }

    public void ifPresent(Consumer<? super T> action) {
        if (value != null) action.accept(value);
    }

    public void ifPresentOrElse(Consumer<? super T> action, Runnable otherwise) {
        if (value != null) action.accept(value);
        else otherwise.run();
    }
}
