package dev.residuum.format;

import dev.residuum.core.equation.Stated;
import dev.residuum.core.equation.TypedEquation;
import dev.residuum.core.formula.Calculus;
import dev.residuum.core.formula.Expr;
import dev.residuum.core.formula.Mention;
import dev.residuum.core.formula.Names;
import dev.residuum.core.formula.Parser;
import dev.residuum.core.formula.Tensor;
import dev.residuum.core.grid.Grid;
import dev.residuum.core.grid.Outline;
import dev.residuum.core.grid.Side;
import dev.residuum.core.problem.Condition;
import dev.residuum.core.problem.Equation;
import dev.residuum.core.problem.TimeOptions;
import dev.residuum.core.problem.Value;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads an {@code equation} that is typed, with its {@code boundary}, {@code initial} and {@code exact}. */
record TypedReader(Place root, Formulas formulas, ValueReader values, Grid grid, List<String> names) {
    static List<Place> equations(Place equation) {
        return equation.isList() ? equation.items(EquationReader.MOST_FIELDS) : List.of(equation);
    }

    /** Null if there are faults. */
    TypedEquation.@Nullable Lowered read(Unknowns unknowns) {
        Place equation = root.get("equation");
        List<Value> residuals = equations(equation).stream()
                .flatMap(place -> components(place.required("an equation as text")).stream())
                .map(Stated.Typed::residual)
                .toList();
        if (root.faultCount() > 0) {
            return null;
        }
        if (residuals.isEmpty()) {
            equation.fault("The list is empty. Give an equation, such as 'u_t = lap(u)'.");
        }
        unknowns.requireCount(residuals.size(), equation);
        String rated = residuals.stream()
                .filter(residual -> formulas.derivatives.holdsRate(residual.expr()))
                .map(Value::text)
                .findFirst()
                .orElse(null);
        if (rated != null && !root.get("time").isPresent() && !root.get("modes").isPresent()) {
            root.get("time")
                    .fault(
                            "In '" + Names.shorten(rated) + "': The rate" + Mention.placeOfRate(rated)
                                    + " needs 'time'. Give an object such as {\"end\": 1}, or remove the rate to get the steady state.");
        }
        if (root.faultCount() > 0) {
            return null;
        }
        TypedEquation typed = new TypedEquation(
                formulas.derivatives,
                grid,
                unknowns(),
                residuals,
                sides(root.get("boundary")),
                root.get("time").isPresent() ? marching(root.get("time")) : null,
                formulas.walkedTo());
        try {
            return root.faultCount() > 0 ? null : root.get("modes").isPresent() ? typed.lowerForModes() : typed.lower();
        } catch (Calculus.Refusal refusal) {
            equation.fault(String.valueOf(refusal.getMessage()));
            return null;
        }
    }

    private TypedEquation.Marching marching(Place time) {
        String scheme =
                time.json() instanceof Json.Members && time.get("scheme").json() instanceof Json.Words words
                        ? words.text().strip().toLowerCase(Locale.ROOT)
                        : "auto";
        Predicate<Equation.Type> offers =
                type -> TimeOptions.Scheme.of(type).stream().map(Names::of).anyMatch(scheme::equals);
        boolean explicit = !root.get("discretization").isPresent();
        boolean limited = time.json() instanceof Json.Members
                && Stream.of("limiter", "artificialViscosity", "flux").anyMatch(time.keys()::contains);
        return new TypedEquation.Marching(
                explicit && offers.test(Equation.Type.CONSERVATION_LAW) && !(names.size() > 1 && scheme.equals("ftcs")),
                explicit && offers.test(Equation.Type.WAVE),
                !limited && offers.test(Equation.Type.DIFFUSION),
                time.json() instanceof Json.Members
                        && Stream.of("step", "tolerance").anyMatch(time.keys()::contains),
                time.json() instanceof Json.Members
                        ? Objects.requireNonNullElse(formulas.positive(time.get("end")), Double.NaN)
                        : Double.NaN);
    }

    /** An equation of vectors is one for each component. */
    private List<Stated.Typed> components(Place place) {
        Parser.Sides sides = formulas.parsed(place, text -> Parser.parseEquation(text, formulas, formulas.limits));
        List<Stated.Typed> components = new ArrayList<>();
        if (sides != null) {
            addComponents(place, sides.left(), sides.right(), components);
        }
        return components;
    }

    private static void addComponents(Place place, Tensor left, Tensor right, List<Stated.Typed> components) {
        if (left.rank() == 0) {
            components.add(new Stated.Typed(
                    Expr.ONE,
                    new Value(left.scalar().minus(right.scalar()), place.pointer(), String.valueOf(place.text())),
                    left.scalar()));
        }
        for (int i = 0; i < left.parts().size(); i++) {
            addComponents(place, left.parts().get(i), right.parts().get(i), components);
        }
    }

    private List<TypedEquation.Unknown> unknowns() {
        Place initial = root.get("initial");
        Place exact = root.get("exact");
        List<TypedEquation.Unknown> unknowns = names.stream()
                .map(name -> new TypedEquation.Unknown(
                        name,
                        values.value(of(initial, name), 0, ValueReader.Scope.TIME),
                        isByName(initial) ? given(initial.get(name + "_t")) : null,
                        given(of(exact, name))))
                .toList();
        Stream.of(initial, exact).filter(this::isByName).forEach(Place::close);
        return unknowns;
    }

    private boolean isByName(Place place) {
        return place.json() instanceof Json.Members
                && !place.keys().contains("dataset")
                && (!place.keys().contains("job") || names.contains("job"));
    }

    private Place of(Place place, String name) {
        return isByName(place) ? place.get(name) : place;
    }

    private @Nullable Value given(Place place) {
        return place.isPresent() ? values.value(place, 0, ValueReader.Scope.TIME) : null;
    }

    private TypedEquation.Listed listed(Place boundary, String name, Side side) {
        Place usual = boundary.get("default");
        Place place = boundary.get(name).isPresent() ? boundary.get(name) : usual;
        List<Place> entries = place.isList()
                ? place.items(BoundaryReader.MOST_PIECES)
                : place.isPresent() ? List.of(place) : List.of();
        return new TypedEquation.Listed(
                name,
                place.isPresent() ? place.pointer() : boundary.pointer(),
                entries.stream()
                        .flatMap(entry -> stated(entry, side, !place.isList()))
                        .toList());
    }

    private Map<Side, List<TypedEquation.Listed>> sides(Place boundary) {
        Map<Side, List<TypedEquation.Listed>> sides = new EnumMap<>(Side.class);
        boundary.get("default");
        for (Side side : Side.values()) {
            Place own = boundary.get(Names.of(side));
            if (grid.sides().contains(side)) {
                sides.put(
                        side,
                        (side == Side.EDGE ? grid.outlines().stream().map(Outline::name) : Stream.of(Names.of(side)))
                                .map(name -> listed(boundary, name, side))
                                .toList());
            }
            boolean exists = side == Side.EDGE
                    ? BoundaryReader.hasEdge(grid)
                    : grid.sides().contains(side);
            if (!exists && own.isPresent() && !(BoundaryReader.isCentre(grid, side) && isSymmetry(own))) {
                own.fault(BoundaryReader.noSuchSide(grid, side));
            }
        }
        boundary.close();
        return sides;
    }

    /** A zero slope at r = 0 says only what holds there anyway. */
    private static boolean isSymmetry(Place place) {
        return place.isList()
                ? place.items(BoundaryReader.MOST_PIECES).stream().allMatch(TypedReader::isSymmetry)
                : place.json() instanceof Json.Words words
                        && words.text().replace(" ", "").matches("(d[nxr]\\(\\w+\\)|\\w+_[xr])=0");
    }

    private Stream<Stated> stated(Place entry, Side side, boolean alone) {
        boolean object = entry.required("a condition").json() instanceof Json.Members;
        Value where = object
                ? values.value(entry.get("where"), 1, ValueReader.Scope.TIME)
                : Value.constant(1, entry.pointer());
        if (object && !entry.keys().contains("condition")) {
            Condition condition = new BoundaryReader(values, grid, Equation.Type.SYSTEM, Set.of()).condition(entry);
            entry.close();
            return Stream.of(new Stated.Named(where.expr(), entry.pointer(), condition, alone));
        }
        List<Stated.Typed> components =
                formulas.derivatives.on(side, () -> components(object ? entry.get("condition") : entry));
        if (object) {
            entry.close();
        }
        return components.stream()
                .map(component -> new Stated.Typed(where.expr(), component.residual(), component.left()));
    }
}
