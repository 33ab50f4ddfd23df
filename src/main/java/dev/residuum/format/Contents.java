package dev.residuum.format;

import dev.residuum.core.formula.Names;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a file holds.
 *
 * @param sheet the cells of a text file or a worksheet, which the grid may show to be an array as they stand
 * @param guessed whether the variables' coordinates were told from the numbers alone, so that a sheet which fits the grid comes first
 */
record Contents(
        String format,
        List<Variable> variables,
        @Nullable Sheet sheet,
        boolean guessed,
        List<String> labels,
        List<String> warnings) {
    Contents(String format, List<Variable> variables) {
        this(format, variables, null, false, List.of(), List.of());
    }

    /** The variable of a name, or without one the only variable. */
    Variable variable(@Nullable String name) {
        List<Variable> all = all();
        List<String> names = all.stream().map(Variable::name).toList();
        if (name == null && names.size() > 1) {
            throw new FormatException("The dataset has " + names.size() + " variables: "
                    + Names.shorten(String.join(", ", names)) + ". Choose one with \"variable\".");
        }
        return all.get(name == null ? 0 : indexOf(name, names));
    }

    /** A name may be given without the unit that follows it in a header. */
    static int indexOf(String name, List<String> names) {
        int found = names.contains(name)
                ? names.indexOf(name)
                : names.stream()
                        .map(each -> each.replaceFirst("(?s)\\s*+[(\\[].*", ""))
                        .toList()
                        .indexOf(name);
        if (found < 0) {
            throw new FormatException(
                    "The dataset has no variable '" + Names.shorten(name) + "'. " + Names.suggest(name, names));
        }
        return found;
    }

    /** Its variables or, if it has none with coordinates, its sheet as one. */
    List<Variable> all() {
        return sheet == null || !variables.isEmpty()
                ? variables
                : List.of(Variable.bare("value", sheet.array(sheet.usual())));
    }
}
