package java.util;

public final class OptionalDouble {
    private final Optional<Double> value;

    public OptionalDouble(Optional<Double> value) { this.value = value; }

    public static OptionalDouble empty() { return new OptionalDouble(Optional.empty()); }
    public static OptionalDouble of(double value) { return new OptionalDouble(Optional.of(Double.valueOf(value))); }

    public boolean isPresent() { return value.isPresent(); }
    public boolean isEmpty() { return value.isEmpty(); }
    public double getAsDouble() { return (Double) value.get(); }
    public double orElseThrow() { return getAsDouble(); }
    public double orElse(double otherwise) { return isPresent() ? getAsDouble() : otherwise; }
    public boolean equals(Object other) { return other instanceof OptionalDouble && value.equals(((OptionalDouble) other).value); }
    public int hashCode() { return value.hashCode(); }
    public String toString() { return isPresent() ? "OptionalDouble[" + getAsDouble() + "]" : "OptionalDouble.empty"; }
}
