package org.antlr.v4.runtime.misc;

import java.util.Objects;

public class Pair<A, B> {
    public final A a;
    public final B b;

    public Pair(A a, B b) {
        this.a = a;
        this.b = b;
    }

    public boolean equals(Object object) {
        return object instanceof Pair<?, ?> other && Objects.equals(a, other.a) && Objects.equals(b, other.b);
    }

    public int hashCode() { return Objects.hashCode(a) * 31 + Objects.hashCode(b); }
    public String toString() { return "(" + a + ", " + b + ")"; }
}
