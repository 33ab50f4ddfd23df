package dev.residuum.format;

import static java.util.Objects.requireNonNull;

import dev.residuum.core.formula.Expr;
import dev.residuum.core.formula.FormulaException;
import dev.residuum.core.formula.Names;
import dev.residuum.core.formula.Parser;
import dev.residuum.core.formula.Slots;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoublePredicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The names of one problem, and the reading of its numbers and formulas. */
final class Formulas implements Parser.Scope {
    /** Interrupts the reading of a parameter that uses one not yet read. */
    private static final class Pending extends RuntimeException {
        private static final long serialVersionUID = 1;
        final String name;

        Pending(String name) {
            super(name, null, false, false);
            this.name = name;
        }
    }

    private final Map<String, Expr> known = new LinkedHashMap<>();
    private final Map<String, Place> unread = new LinkedHashMap<>();
    private final Parser.Limits limits;
    /** The value of the continuation parameter, which formulas hold as a variable. */
    private double walkedTo;

    Formulas(Parser.Limits limits) {
        this.limits = limits;
    }

    /** Gives a name a meaning; false if it has one. */
    boolean define(String name, Expr meaning) {
        return known.putIfAbsent(name, meaning) == null;
    }

    /** Reads the parameters in whatever order they depend on each other. The walked one stays a variable. */
    void readParameters(Place parameters, int most, @Nullable String walked) {
        if (parameters.keys().size() > most) {
            parameters.fault("There are " + parameters.keys().size() + " parameters, and the limit is " + most + ".");
            return;
        }
        for (String name : parameters.keys()) {
            if (known.containsKey(name) || !Parser.isFreeName(name)) {
                parameters
                        .get(name)
                        .fault(
                                "'" + Names.shorten(name)
                                        + "' cannot name a parameter: it is taken, or is not letters, digits and '_'. Choose another name.");
            } else {
                unread.put(name, parameters.get(name).required("a number or a formula"));
            }
        }
        List<String> path = new ArrayList<>();
        while (!unread.isEmpty()) {
            if (path.isEmpty()) {
                path.add(unread.keySet().iterator().next());
            }
            String name = path.get(path.size() - 1);
            Place place = requireNonNull(unread.get(name));
            Expr meaning = Expr.ONE;
            try {
                meaning = expression(place);
            } catch (Pending pending) {
                if (!path.contains(pending.name)) {
                    path.add(pending.name);
                    continue;
                }
                place.fault("The parameters form a cycle: "
                        + Names.shorten(String.join(" → ", path.subList(path.indexOf(pending.name), path.size()))
                                + " → " + pending.name)
                        + ". Give one of them a number.");
            }
            if (name.equals(walked)) {
                walkedTo = constant(place, meaning, 1);
                meaning = Expr.variable(Slots.PARAMETER);
            }
            known.put(name, meaning);
            unread.remove(path.remove(path.size() - 1));
        }
    }

    double walkedTo() {
        return walkedTo;
    }

    @Override
    public @Nullable Expr lookUp(String name) {
        if (unread.containsKey(name)) {
            throw new Pending(name);
        }
        return known.get(name);
    }

    @Override
    public Collection<String> names() {
        return Stream.concat(known.keySet().stream(), unread.keySet().stream()).toList();
    }

    /** A number, a formula, or true or false. */
    Expr expression(Place place) {
        Json json = place.json();
        if (json instanceof Json.Real real) {
            return Expr.constant(real.value());
        }
        if (json instanceof Json.Words words) {
            try {
                return Parser.parse(words.text(), this, limits);
            } catch (FormulaException fault) {
                place.fault("In '" + Names.shorten(words.text()) + "': " + fault.getMessage());
            }
        } else if (json != null) {
            place.fault("Expected a number or a formula, not " + json.describe() + ".");
        }
        return Expr.ONE;
    }

    /** The expression with the walked parameter at its final value. */
    Expr settled(Expr expr) {
        return expr.substitute(Slots.PARAMETER, Expr.constant(walkedTo));
    }

    private double constant(Place place, Expr expr, double otherwise) {
        if (!expr.isConstant() || !Double.isFinite(expr.value())) {
            place.fault("Expected a finite number, which may be a formula of constants.");
            return otherwise;
        }
        return expr.value();
    }

    /** A number that passes a test, whose demand the words complete: "It must be …". Null if absent or wrong. */
    @Nullable
    Double number(Place place, DoublePredicate test, String demand) {
        int before = place.faultCount();
        double value = place.isPresent() ? constant(place, settled(expression(place)), Double.NaN) : Double.NaN;
        if (Double.isNaN(value) || place.faultCount() > before) {
            return null;
        }
        if (!test.test(value)) {
            place.fault(Names.number(value, 12) + " is not allowed. It must be " + demand + ".");
            return null;
        }
        return value;
    }

    @Nullable
    Double number(Place place) {
        return number(place, value -> true, "");
    }

    @Nullable
    Double positive(Place place) {
        return number(place, value -> value > 0, "greater than 0");
    }

    @Nullable
    Integer count(Place place, int least, int most) {
        Double value = number(
                place,
                given -> given == Math.rint(given) && given >= least && given <= most,
                "a whole number from " + least + " to " + most);
        return value == null ? null : value.intValue();
    }
}
