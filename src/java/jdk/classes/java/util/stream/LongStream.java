package java.util.stream;

public final class LongStream {
    private final Stream<Long> items;

    LongStream(Stream<Long> items) { this.items = items; }

    public Stream<Long> boxed() { return items; }
    public long count() { return items.count(); }
    public long sum() { return (Long) items.reduce(Long.valueOf(0L), (Long a, Long b) -> Long.valueOf(a + b)); }
}
