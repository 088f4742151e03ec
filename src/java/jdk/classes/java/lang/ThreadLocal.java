package java.lang;

import java.util.function.Supplier;

public class ThreadLocal<T> {
    private Supplier<? extends T> make;
    private T value;
    private boolean isSet;

    public static <T> ThreadLocal<T> withInitial(Supplier<? extends T> make) {
        ThreadLocal<T> local = new ThreadLocal<T>();
        local.make = make;
        return local;
    }

    protected T initialValue() { return make == null ? null : make.get(); }
    public void remove() { isSet = false; }

    public T get() {
        if (!isSet) set(initialValue());
        return value;
    }

    public void set(T value) {
        this.value = value;
        isSet = true;
    }
}
