package dev.residuum.format;

import dev.residuum.core.problem.Option;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Reads declared options from one object. An option that is absent, or at fault, gives null. */
record OptionReader(Formulas formulas, Place object) {
    Place place(Option option) {
        return object.get(option.key());
    }

    @Nullable
    Double get(Option.Real option) {
        return formulas.number(place(option), option.allowed(), option.demand());
    }

    @Nullable
    Integer get(Option.Count option) {
        return formulas.count(place(option), option.least(), option.most());
    }

    <E extends Enum<E>> @Nullable E get(Option.Named<E> option) {
        return place(option).choice(option.values());
    }

    boolean get(Option.Flag option) {
        return place(option).flag();
    }

    double get(Option.Real option, double usual) {
        return Objects.requireNonNullElse(get(option), usual);
    }

    int get(Option.Count option, int usual) {
        return Objects.requireNonNullElse(get(option), usual);
    }

    <E extends Enum<E>> E get(Option.Named<E> option, E usual) {
        return Objects.requireNonNullElse(get(option), usual);
    }
}
