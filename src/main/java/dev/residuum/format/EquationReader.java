package dev.residuum.format;

import static java.util.Objects.requireNonNull;

import dev.residuum.core.formula.Expr;
import dev.residuum.core.formula.Op;
import dev.residuum.core.kernel.Vectors;
import dev.residuum.core.linear.SparseMatrix;
import dev.residuum.core.problem.Condition;
import dev.residuum.core.problem.Equation;
import dev.residuum.core.problem.Field;
import dev.residuum.core.problem.Value;
import dev.residuum.format.ValueReader.Scope;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.IntStream;

/** Reads {@code equation}, with the {@code boundary}, {@code initial} and {@code exact} of its unknowns. */
record EquationReader(Place root, Formulas formulas, ValueReader values, BoundaryReader boundaries, int axes) {
    static final int MOST_FIELDS = 32;

    Equation read(Place equation, Equation.Type type) {
        Equation result = switch (type) {
            case POISSON ->
                new Equation.Diffusion(
                        type,
                        List.of(plain(
                                "u",
                                equation,
                                Collections.nCopies(axes, Value.constant(1, equation.pointer())),
                                Scope.GRADIENTS)));
            case DIFFUSION -> new Equation.Diffusion(type, List.of(diffusing("u", equation, root)));
            case SYSTEM -> system(equation.get("fields").required("an object with an equation for each field"));
            case CONSERVATION_LAW ->
                new Equation.ConservationLaw(
                        plain(
                                "u",
                                equation,
                                values.diffusivity(equation.get("diffusivity"), axes, 0, Scope.UNKNOWNS),
                                Scope.UNKNOWNS),
                        values.vector(
                                equation.get("flux")
                                        .required("a list with one formula for each axis, such as [\"u^2/2\"]"),
                                axes,
                                Scope.UNKNOWNS));
            case WAVE -> {
                Value speed = values.notNegative(equation.get("speed").required("the wave speed"), 1, Scope.TIME);
                Value squared = new Value(speed.expr().times(speed.expr()), speed.pointer(), speed.text());
                yield new Equation.Wave(
                        plain("u", equation, Collections.nCopies(axes, squared), Scope.UNKNOWNS),
                        speed,
                        values.value(equation.get("initialRate"), 0, Scope.TIME));
            }
            case SHALLOW_WATER -> shallowWater(equation);
            case LINEAR_SYSTEM -> linearSystem(equation);
        };
        equation.close();
        return result;
    }

    /** A missing depth is land, which a nonlinear wave never floods. */
    private Equation shallowWater(Place equation) {
        boolean nonlinear = equation.get("nonlinear").flag();
        if (!nonlinear && equation.get("manning").isPresent()) {
            equation.get("manning").fault("Friction needs \"nonlinear\": true. Add that, or remove this.");
        }
        Value depth =
                values.outlining().value(equation.get("depth").required("the depth of the still water"), 1, Scope.TIME);
        Field surface = plain(
                "eta",
                new Place(null, equation.pointer(), List.of()),
                Collections.nCopies(axes, Value.constant(0, equation.pointer())),
                Scope.TIME);
        if (!nonlinear && surface.boundary().has(Condition.Flux.class)) {
            root.get("boundary")
                    .fault(
                            "A 'flux' of water needs \"nonlinear\": true. Add that, or give the level with 'dirichlet'.");
        }
        return new Equation.ShallowWater(
                surface,
                depth.expr().hasTable() && !nonlinear ? depth.map(given -> Expr.call(Op.FINITE, given)) : depth,
                Objects.requireNonNullElse(formulas.positive(equation.get("gravity")), 9.81),
                values.vector(equation.get("initialVelocity"), axes, Scope.TIME),
                nonlinear,
                values.notNegative(equation.get("manning"), 0, Scope.TIME));
    }

    private Field plain(String name, Place equation, List<Value> diffusivity, Scope scope) {
        Value zero = Value.constant(0, equation.pointer());
        return field(
                name,
                Value.constant(1, equation.pointer()),
                Collections.nCopies(axes, zero),
                diffusivity,
                zero,
                values.value(equation.get("source"), 0, scope),
                root);
    }

    private Field diffusing(String name, Place terms, Place owner) {
        Value capacity = values.notNegative(terms.get("capacity"), 1, Scope.GRADIENTS);
        return field(
                name,
                capacity,
                values.vector(terms.get("velocity"), axes, Scope.GRADIENTS),
                values.diffusivity(terms.get("diffusivity"), axes, 1, Scope.GRADIENTS),
                values.value(terms.get("reaction"), 0, Scope.GRADIENTS),
                values.value(terms.get("source"), 0, Scope.GRADIENTS),
                owner);
    }

    /** What a field of a system does not give for itself, it takes from the top level. */
    private Field field(
            String name,
            Value capacity,
            List<Value> velocity,
            List<Value> diffusivity,
            Value reaction,
            Value source,
            Place owner) {
        Function<String, Place> own =
                key -> owner.get(key).isPresent() || !root.get(key).isPresent() ? owner.get(key) : root.get(key);
        Place exact = own.apply("exact");
        return new Field(
                name,
                capacity,
                velocity,
                diffusivity,
                reaction,
                source,
                boundaries.read(own.apply("boundary")),
                values.value(own.apply("initial"), 0, Scope.TIME),
                exact.isPresent() ? values.value(exact, 0, Scope.TIME) : null);
    }

    private Equation system(Place fields) {
        if (fields.isObject() && (fields.keys().isEmpty() || fields.keys().size() > MOST_FIELDS)) {
            fields.fault("A system has from 1 to " + MOST_FIELDS + " fields.");
        }
        return new Equation.Diffusion(
                Equation.Type.SYSTEM,
                fields.keys().stream()
                        .limit(MOST_FIELDS)
                        .map(name -> {
                            Place place = fields.get(name).required("an object with the field's equation");
                            Field field = diffusing(name, place, place);
                            place.close();
                            return field;
                        })
                        .toList());
    }

    private Equation linearSystem(Place equation) {
        Place place = equation.get("matrix").required("a list of rows, {\"matrixMarket\": TEXT} or {\"dataset\": ID}");
        SparseMatrix matrix = place.isPresent() ? ValueReader.read(place, () -> matrix(place)) : null;
        int n = matrix == null ? 0 : matrix.size();
        Place exact = root.get("exact");
        return new Equation.LinearSystem(
                matrix != null ? matrix : SparseMatrix.of(0, 0, entries -> {}),
                vector(equation.get("rhs").required("a list, a number or {\"dataset\": ID}"), n),
                vector(root.get("initial"), n),
                exact.isPresent() ? vector(exact, n) : null);
    }

    private SparseMatrix matrix(Place place) {
        SparseMatrix matrix;
        if (place.isList()) {
            matrix = Dataset.sparse(NumberArray.of(requireNonNull(place.json())));
        } else if (place.get("matrixMarket").isPresent()) {
            matrix = MatrixMarket.read(
                    Objects.requireNonNullElse(place.get("matrixMarket").text(), ""));
            place.close();
        } else {
            matrix = values.data.matrix(place);
        }
        if (matrix.size() != matrix.columns()) {
            throw new FormatException("The matrix has " + matrix.size() + " rows and " + matrix.columns()
                    + " columns. It must be square.");
        }
        matrix.forEach((i, j, a) -> {
            if (!Double.isFinite(a)) {
                throw new FormatException(
                        "The entry in row " + (i + 1) + ", column " + (j + 1) + " is not a finite number.");
            }
        });
        return matrix;
    }

    private double[] vector(Place place, int n) {
        double[] vector = new double[n];
        if (!place.isList() && !(place.json() instanceof Json.Members)) {
            Arrays.fill(vector, Objects.requireNonNullElse(formulas.number(place), 0.0));
            return vector;
        }
        double[] given = n == 0 ? null : ValueReader.read(place, () -> values.data.list(place, n));
        if (given != null && !Vectors.isFinite(given)) {
            place.fault("Entry "
                    + (1
                            + IntStream.range(0, n)
                                    .filter(i -> !Double.isFinite(given[i]))
                                    .findFirst()
                                    .orElse(0)) + " is not a finite number.");
        }
        return given == null ? vector : given;
    }
}
