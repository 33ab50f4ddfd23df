package dev.residuum.core.kernel;

import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * The state of a run on its way to or from storage. One method of each owner serves both ways: it hands over each value
 * and keeps what comes back, which is that value while the archive is written and the stored one while it is read.
 */
public interface Archive {
    /** What is stored does not fit the run that reads it. */
    final class Mismatch extends RuntimeException {
        private static final long serialVersionUID = 1;

        public Mismatch(String why) {
            super(why);
        }
    }

    boolean isRead();

    long count(long value);

    /** Reads into the given array, whose length must be the stored one. */
    void vector(double[] values);

    String text(String value);

    default int index(int value) {
        return (int) count(value);
    }

    default double number(double value) {
        return Double.longBitsToDouble(count(Double.doubleToRawLongBits(value)));
    }

    default boolean flag(boolean value) {
        return count(value ? 1 : 0) != 0;
    }

    /** For an array whose length changes during a run. */
    default double[] resizable(double[] values) {
        int length = index(values.length);
        double[] sized = length == values.length ? values : new double[length];
        vector(sized);
        return sized;
    }

    default @Nullable String optional(@Nullable String value) {
        return flag(value != null) ? text(Objects.requireNonNullElse(value, "")) : null;
    }

    /** Exchanges the items of a collection in order. While it is read, the function is given the blank one. */
    default <T> void items(Collection<T> items, T blank, UnaryOperator<T> exchange) {
        int size = index(items.size());
        List<T> given = isRead() ? Collections.nCopies(size, blank) : List.copyOf(items);
        items.clear();
        given.forEach(item -> items.add(exchange.apply(item)));
    }
}
