package java.lang;

import java.util.Arrays;
import java.util.Objects;
import java.util.StringJoiner;

public abstract class Record {
    private native Object[] $names();
    private native Object[] $values();

    public boolean equals(Object other) {
        return other != null && other.getClass() == getClass() && Arrays.equals($values(), ((Record) other).$values());
    }

    public int hashCode() {
        int hash = 0;
        for (Object value : $values()) hash = 31 * hash + Objects.hashCode(value);
        return hash;
    }

    public String toString() {
        Object[] names = $names();
        Object[] values = $values();
        StringJoiner text = new StringJoiner(", ", getClass().getSimpleName() + "[", "]");
        for (int i = 0; i < names.length; i++) text.add(names[i] + "=" + values[i]);
        return text.toString();
    }
}
