package org.antlr.v4.runtime.misc;

/** From `a` to `b`, both included. */
public class Interval {
    public static final Interval INVALID = new Interval(-1, -2);

    public int a;
    public int b;

    public Interval(int a, int b) {
        this.a = a;
        this.b = b;
    }

    public static Interval of(int a, int b) { return new Interval(a, b); }

    public int length() { return Math.max(0, b - a + 1); }
    public boolean startsBeforeDisjoint(Interval other) { return a < other.a && b < other.a; }
    public boolean startsBeforeNonDisjoint(Interval other) { return a <= other.a && other.a <= b; }
    public boolean startsAfter(Interval other) { return a > other.a; }
    public boolean startsAfterDisjoint(Interval other) { return a > other.b; }
    public boolean startsAfterNonDisjoint(Interval other) { return other.a < a && a <= other.b; }
    public boolean disjoint(Interval other) { return startsBeforeDisjoint(other) || startsAfterDisjoint(other); }
    public boolean adjacent(Interval other) { return a - 1 == other.b || b + 1 == other.a; }
    public boolean properlyContains(Interval other) { return a <= other.a && other.b <= b; }
    public Interval union(Interval other) { return of(Math.min(a, other.a), Math.max(b, other.b)); }
    public Interval intersection(Interval other) { return of(Math.max(a, other.a), Math.min(b, other.b)); }
    public boolean equals(Object object) { return object instanceof Interval other && a == other.a && b == other.b; }
    public int hashCode() { return (23 * 31 + a) * 31 + b; }
    public String toString() { return a + ".." + b; }
}
