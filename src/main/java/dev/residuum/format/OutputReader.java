package dev.residuum.format;

import dev.residuum.core.formula.Expr;
import dev.residuum.core.formula.Names;
import dev.residuum.core.formula.Parser;
import dev.residuum.core.formula.Slots;
import dev.residuum.core.problem.DerivedField;
import dev.residuum.core.problem.Equation;
import dev.residuum.core.problem.Value;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** Reads {@code outputs}. */
record OutputReader(Formulas formulas) {
    List<DerivedField> read(Place outputs, Equation equation) {
        // The velocities of shallow water have names only here.
        List<String> fields = equation.names();
        IntStream.range(0, fields.size())
                .forEach(f -> formulas.define(fields.get(f), Expr.variable(Slots.value(f, Slots.Kind.STATE))));
        if (outputs.keys().size() > EquationReader.MOST_FIELDS) {
            outputs.fault("There are at most " + EquationReader.MOST_FIELDS + " outputs.");
        }
        List<DerivedField> derived = new ArrayList<>();
        for (String name :
                outputs.keys().stream().limit(EquationReader.MOST_FIELDS).toList()) {
            Place place = outputs.get(name).required("a formula of the fields");
            if (!Parser.isFreeName(name)
                    || name.length() > ProblemReader.LONGEST_FIELD_NAME
                    || fields.contains(name)
                    || List.of("x", "y", "z", "t", "time", "etaMax").contains(name)) {
                place.fault(
                        "'" + Names.shorten(name)
                                + "' cannot name an output: it is taken, or is not up to 64 letters, digits and '_'. Choose another name.");
            }
            Optional.ofNullable(formulas.parsed(
                            place,
                            text -> formulas.derivatives.output(
                                    name,
                                    new Value(
                                            formulas.settled(Parser.parse(text, formulas, formulas.limits)),
                                            place.pointer(),
                                            text))))
                    .ifPresent(derived::add);
        }
        return derived;
    }
}
