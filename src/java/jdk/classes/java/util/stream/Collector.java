package java.util.stream;

import java.util.List;

/** Unlike Java's, it gets all the items at once. */
public interface Collector<T, A, R> {
    R $collect(List<T> items);
}
