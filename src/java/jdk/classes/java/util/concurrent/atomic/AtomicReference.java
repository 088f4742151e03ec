package java.util.concurrent.atomic;

public class AtomicReference<V> {
    private V value;

    public AtomicReference() {}
    public AtomicReference(V value) { this.value = value; }

    public V get() { return value; }
    public void set(V value) { this.value = value; }
    public String toString() { return String.valueOf(value); }

    public V getAndSet(V next) {
        V old = value;
        value = next;
        return old;
    }

    public boolean compareAndSet(V expected, V next) {
        if (value != expected) return false;
        value = next;
        return true;
    }
}
