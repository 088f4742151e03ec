package java.lang;

import java.lang.reflect.Method;

public final class Class<T> {
    public static native Class<?> forName(String name) throws ClassNotFoundException;

    public native String getCanonicalName();
    public native String getSimpleName();
    public native Class<? super T> getSuperclass();
    public native boolean isInstance(Object value);
    public native boolean isAssignableFrom(Class<?> other);
    private native Object[] $constants();
    private native boolean $hasMethod(String name, int arity);

    public boolean isArray() { return getSimpleName().endsWith("[]"); }
    public boolean isEnum() { return (Object) getSuperclass() == Enum.class; }
    public boolean desiredAssertionStatus() { return false; }
    public T[] getEnumConstants() { return isEnum() ? (T[]) $constants() : null; }
    public String getTypeName() { return getName(); }
    public String toString() { return "class " + getName(); }

    /** The package is taken to end before the first name that starts with a capital. */
    public String getName() {
        String name = getCanonicalName();
        int start = 0;
        while (!Character.isUpperCase(name.charAt(start)) && name.indexOf('.', start) >= 0) start = name.indexOf('.', start) + 1;
        return name.substring(0, start) + name.substring(start).replace('.', '$');
    }

    public String getPackageName() {
        String name = getName();
        return name.substring(0, Math.max(0, name.lastIndexOf('.')));
    }

    public T cast(Object value) {
        if (value == null || isInstance(value)) return (T) value;
        throw new ClassCastException("Cannot cast " + value.getClass().getName() + " to " + getName());
    }

    public Method getMethod(String name, Class<?>... parameters) throws NoSuchMethodException {
        if (parameters.length > 0) System.$unsupported("reflection finds only methods without parameters");
        if (!$hasMethod(name, 0)) throw new NoSuchMethodException(getName() + "." + name + "()");
        return new Method(name);
    }
}
