package java.util.concurrent.atomic;

import java.util.function.IntBinaryOperator;
import java.util.function.IntUnaryOperator;

public class AtomicInteger extends Number {
    private int value;

    public AtomicInteger() {}
    public AtomicInteger(int value) { this.value = value; }

    public int get() { return value; }
    public void set(int value) { this.value = value; }
    public int incrementAndGet() { return ++value; }
    public int decrementAndGet() { return --value; }
    public int getAndIncrement() { return value++; }
    public int getAndDecrement() { return value--; }
    public int addAndGet(int step) { return value += step; }
    public int getAndAdd(int step) { return addAndGet(step) - step; }
    public int getAndSet(int next) { return getAndAdd(next - value); }
    public int accumulateAndGet(int other, IntBinaryOperator combine) { return value = combine.applyAsInt(value, other); }
    public int updateAndGet(IntUnaryOperator change) { return value = change.applyAsInt(value); }
    public int intValue() { return value; }
    public long longValue() { return (long) value; }
    public float floatValue() { return (float) value; }
    public double doubleValue() { return (double) value; }
    public String toString() { return String.valueOf(value); }

    public boolean compareAndSet(int expected, int next) {
        if (value != expected) return false;
        value = next;
        return true;
    }
}
