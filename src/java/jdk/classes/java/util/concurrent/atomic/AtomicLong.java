package java.util.concurrent.atomic;

import java.util.function.LongBinaryOperator;

public class AtomicLong extends Number {
    private long value;

    public AtomicLong() {}
    public AtomicLong(long value) { this.value = value; }

    public long get() { return value; }
    public void set(long value) { this.value = value; }
    public long incrementAndGet() { return ++value; }
    public long decrementAndGet() { return --value; }
    public long getAndIncrement() { return value++; }
    public long getAndDecrement() { return value--; }
    public long addAndGet(long step) { return value += step; }
    public long getAndAdd(long step) { return addAndGet(step) - step; }
    public long getAndSet(long next) { return getAndAdd(next - value); }
    public long accumulateAndGet(long other, LongBinaryOperator combine) { return value = combine.applyAsLong(value, other); }
    public int intValue() { return (int) value; }
    public long longValue() { return value; }
    public float floatValue() { return (float) value; }
    public double doubleValue() { return (double) value; }
    public String toString() { return String.valueOf(value); }

    public boolean compareAndSet(long expected, long next) {
        if (value != expected) return false;
        value = next;
        return true;
    }
}
