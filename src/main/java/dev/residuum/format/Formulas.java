package dev.residuum.format;

import static java.util.Objects.requireNonNull;

import dev.residuum.core.equation.Derivatives;
import dev.residuum.core.formula.Calculus;
import dev.residuum.core.formula.Curve;
import dev.residuum.core.formula.Expr;
import dev.residuum.core.formula.FormulaException;
import dev.residuum.core.formula.Names;
import dev.residuum.core.formula.Parser;
import dev.residuum.core.formula.Slots;
import dev.residuum.core.formula.Tensor;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.DoublePredicate;
import java.util.function.Function;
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

    private final Map<String, Tensor> known = new LinkedHashMap<>();
    private final Map<String, Place> unread = new LinkedHashMap<>();
    private final Map<String, Curve> curves = new LinkedHashMap<>();
    final Parser.Limits limits;
    final Derivatives derivatives;
    /** The value of the continuation parameter, which formulas hold as a variable. */
    private double walkedTo;

    Formulas(Parser.Limits limits, Derivatives derivatives) {
        this.limits = limits;
        this.derivatives = derivatives;
    }

    /** Gives a name a meaning; false if it has one. */
    boolean define(String name, Expr meaning) {
        return !curves.containsKey(name) && known.putIfAbsent(name, Tensor.of(meaning)) == null;
    }

    /** Reads the parameters in whatever order they depend on each other. The walked one stays a variable. */
    void readParameters(
            Place parameters, int most, @Nullable String walked, DataReader data, Function<Place, Expr> nodeValues) {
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
                unread.put(name, parameters.get(name).required("a number, a formula, data or a table"));
            }
        }
        List<String> path = new ArrayList<>();
        while (!unread.isEmpty()) {
            if (path.isEmpty()) {
                path.add(unread.keySet().iterator().next());
            }
            String name = path.get(path.size() - 1);
            Place place = requireNonNull(unread.get(name));
            Tensor meaning = Tensor.of(Expr.ONE);
            try {
                if (place.json() instanceof Json.Members && place.keys().contains("table")) {
                    Place table = place.get("table").required("a list of pairs, or {\"dataset\": ID}");
                    place.close();
                    curves.put(
                            name,
                            Objects.requireNonNullElse(
                                    ValueReader.read(table, () -> data.curve(name, table)),
                                    new Curve(name, new double[] {0, 1}, new double[] {1, 2})));
                    unread.remove(path.remove(path.size() - 1));
                    continue;
                }
                meaning = place.json() instanceof Json.Members || place.isList()
                        ? Tensor.of(nodeValues.apply(place))
                        : place.json() instanceof Json.Words
                                ? Objects.requireNonNullElse(
                                        parsed(place, text -> Parser.parseTensor(text, this, limits)), meaning)
                                : Tensor.of(expression(place));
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
                walkedTo = constant(place, meaning.rank() == 0 ? meaning.scalar() : Expr.variable(0), 1);
                meaning = Tensor.of(Expr.variable(Slots.PARAMETER));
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
        Tensor meaning = tensor(name);
        return meaning == null ? null : meaning.number();
    }

    @Override
    public @Nullable Curve curve(String name) {
        return curves.get(name);
    }

    @Override
    public Calculus calculus() {
        return derivatives;
    }

    @Override
    public @Nullable Tensor tensor(String name) {
        if (unread.containsKey(name)) {
            throw new Pending(name);
        }
        return known.get(name);
    }

    @Override
    public Collection<String> names() {
        return Stream.of(known.keySet(), unread.keySet(), curves.keySet())
                .flatMap(Set::stream)
                .toList();
    }

    /** What a parser makes of the text at a place; null, with a fault, if it cannot. */
    <T> @Nullable T parsed(Place place, Function<String, T> parser) {
        String text = place.text();
        try {
            return text == null ? null : parser.apply(text);
        } catch (FormulaException | Calculus.Refusal fault) {
            place.fault("In '" + Names.shorten(String.valueOf(text)) + "': " + fault.getMessage()
                    + OtherNotations.hint(String.valueOf(text)));
            return null;
        }
    }

    /** A number or a formula, with any derivatives in it worked out. */
    Expr expression(Place place) {
        Json json = place.json();
        if (json instanceof Json.Real real) {
            return Expr.constant(real.value());
        }
        if (json instanceof Json.Words) {
            return Objects.requireNonNullElse(
                    parsed(place, text -> {
                        Expr expr = derivatives.workedOut(Parser.parse(text, this, limits), field -> null);
                        if (expr.usesAny(Slots::isRate)) {
                            throw new Calculus.Refusal("A rate belongs in a typed equation", "Remove it.");
                        }
                        return expr;
                    }),
                    Expr.ONE);
        }
        if (json != null) {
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
