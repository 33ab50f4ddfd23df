package dev.residuum.core.problem;

import java.util.EnumSet;
import java.util.Set;
import java.util.function.DoublePredicate;

/** A key of a problem that holds one number, flag or name, and the values that it takes. */
public sealed interface Option {
    String key();

    String description();

    /** A number. The demand completes "It must be …". */
    record Real(String key, String description, DoublePredicate allowed, String demand) implements Option {
        static Real positive(String key, String description) {
            return new Real(key, description, value -> value > 0, "greater than 0");
        }

        /** The same key where some method asks for other values. */
        public Real within(DoublePredicate otherAllowed, String otherDemand) {
            return new Real(key, description, otherAllowed, otherDemand);
        }
    }

    /** A whole number. */
    record Count(String key, String description, int least, int most) implements Option {}

    /** True, or false if it is absent. */
    record Flag(String key, String description) implements Option {}

    /** One of some names. */
    record Named<E extends Enum<E>>(String key, String description, Set<E> values) implements Option {
        static <E extends Enum<E>> Named<E> of(String key, String description, Class<E> type) {
            return new Named<>(key, description, EnumSet.allOf(type));
        }
    }
}
