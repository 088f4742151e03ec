package java.util;

public final class OptionalInt {
    private final Optional<Integer> value;

    public OptionalInt(Optional<Integer> value) { this.value = value; }

    public static OptionalInt empty() { return new OptionalInt(Optional.empty()); }
    public static OptionalInt of(int value) { return new OptionalInt(Optional.of(Integer.valueOf(value))); }

    public boolean isPresent() { return value.isPresent(); }
    public boolean isEmpty() { return value.isEmpty(); }
    public int getAsInt() { return (Integer) value.get(); }
    public int orElseThrow() { return getAsInt(); }
    public int orElse(int otherwise) { return isPresent() ? getAsInt() : otherwise; }
    public boolean equals(Object other) { return other instanceof OptionalInt && value.equals(((OptionalInt) other).value); }
    public int hashCode() { return value.hashCode(); }
    public String toString() { return isPresent() ? "OptionalInt[" + getAsInt() + "]" : "OptionalInt.empty"; }
}
