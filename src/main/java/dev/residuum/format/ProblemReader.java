package dev.residuum.format;

import dev.residuum.core.equation.Derivatives;
import dev.residuum.core.equation.TypedEquation;
import dev.residuum.core.formula.Expr;
import dev.residuum.core.formula.Names;
import dev.residuum.core.formula.Parser;
import dev.residuum.core.formula.Slots;
import dev.residuum.core.grid.Axis;
import dev.residuum.core.grid.Coordinates;
import dev.residuum.core.grid.Grid;
import dev.residuum.core.problem.AccuracyOptions;
import dev.residuum.core.problem.Equation;
import dev.residuum.core.problem.Fault;
import dev.residuum.core.problem.InvalidProblemException;
import dev.residuum.core.problem.Problem;
import dev.residuum.core.problem.SolverOptions;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads a problem from JSON, or refuses it with every fault at once. */
public final class ProblemReader {
    private static final int LONGEST_NAME = 500;
    static final int LONGEST_FIELD_NAME = 64;

    private final Place root;
    private final ReadLimits limits;
    private final DataReader data;
    private final Formulas formulas;
    private final Coordinates coordinates;
    private final Dataset.Source datasets;
    private final DomainReader domain;

    private ProblemReader(Place root, ReadLimits limits, Dataset.Source datasets, List<Axis> otherAxes) {
        this.datasets = datasets;

        this.root = root;
        this.limits = limits;

        Place grid = root.get("grid");
        coordinates = grid.get("coordinates").choice(Coordinates.CARTESIAN);
        formulas = new Formulas(limits.formulas(), new Derivatives(GridReader.dimensions(grid), coordinates));
        data = new DataReader(formulas, datasets);
        domain = new DomainReader(root, formulas, data, coordinates, otherAxes);
    }

    public static Problem read(JsonDocument document, ReadLimits limits, Dataset.Source datasets) {
        return read(document, limits, datasets, List.of());
    }

    private static Problem read(
            JsonDocument document, ReadLimits limits, Dataset.Source datasets, List<Axis> otherAxes) {
        List<Fault> faults = new ArrayList<>(document.faults());
        Place root = new Place(document.root(), "", faults);
        ProblemReader reader = root.isObject() ? new ProblemReader(root, limits, datasets, otherAxes) : null;
        Problem problem = reader == null ? null : reader.problem();
        if (reader != null && problem != null && faults.isEmpty()) {
            problem.equation().fields().stream()
                    .flatMap(field -> Stream.concat(field.diffusivity().stream(), field.velocity().stream()))
                    .distinct()
                    .forEach(value -> reader.data.refuseMissing(problem.grid(), value, faults));
        }
        if (problem == null || !faults.isEmpty()) {
            throw new InvalidProblemException(faults);
        }
        return problem;
    }

    /** Reads a problem that names no dataset, within the default limits. */
    public static Problem read(String json) {
        return read(JsonDocument.parse(json, ReadLimits.DEFAULT.jsonDepth()), ReadLimits.DEFAULT, Dataset.Source.NONE);
    }

    private @Nullable Problem problem() {
        List.of(
                        "name",
                        "parameters",
                        "grid",
                        "equation",
                        "boundary",
                        "initial",
                        "time",
                        "discretization",
                        "solver",
                        "exact",
                        "outputs",
                        "accuracy",
                        "modes")
                .forEach(root::get);
        root.close();
        String name = root.get("name").text();
        if (name != null && (name.length() > LONGEST_NAME || name.indexOf(0) >= 0)) {
            root.get("name").fault("A name has at most " + LONGEST_NAME + " characters, and no NUL.");
        }
        Place equation = root.get("equation").required("an equation such as \"-lap(u) = 1\"");
        boolean typed = equation.json() instanceof Json.Words || equation.isList();
        Equation.Type type = !typed && equation.isObject()
                ? equation.get("type")
                        .required("the kind of equation, such as \"poisson\"")
                        .choice(EnumSet.allOf(Equation.Type.class))
                : null;
        Place gridPlace = root.get("grid");
        int axes = type == Equation.Type.LINEAR_SYSTEM ? 0 : GridReader.dimensions(gridPlace);
        declareAxes(axes);
        boolean modal = root.get("modes").isPresent();
        if (modal && typed && !root.get("parameters").keys().contains("lambda")) {
            List.of("lambda", "λ").forEach(eigenvalue -> formulas.define(eigenvalue, Expr.variable(Slots.PARAMETER)));
        }
        Unknowns unknowns =
                typed ? new Unknowns(formulas, root.get("parameters"), TypedReader.equations(equation)) : null;
        List<String> fields = (unknowns != null
                        ? unknowns.names()
                        : type == Equation.Type.SYSTEM
                                ? equation.get("fields").keys()
                                : List.of(type == Equation.Type.SHALLOW_WATER ? "eta" : "u"))
                .stream().limit(EquationReader.MOST_FIELDS + (typed ? 1 : 0)).toList();
        for (int f = 0; f < fields.size() && axes > 0; f++) {
            declareField(
                    fields.get(f), f, typed ? equation : equation.get("fields").get(fields.get(f)), typed);
        }
        Json walked = root.get("solver")
                .get("nonlinear")
                .get("continuation")
                .get("parameter")
                .json();
        formulas.readParameters(
                root.get("parameters"),
                limits.parameters(),
                walked instanceof Json.Words words ? words.text() : null,
                data,
                domain::dataParameter);
        Grid grid = axes > 0
                        && gridPlace
                                .required("an object with the axes x, and y and z if there are any")
                                .isObject()
                ? domain.grid(gridPlace)
                : null;
        SolverOptions solver = new SolverReader(formulas).read(root.get("solver"));
        ValueReader values = new ValueReader(
                formulas,
                data,
                grid,
                type == Equation.Type.SHALLOW_WATER ? Resampling.Gaps.FILLED : Resampling.Gaps.SPREAD);
        Place time = root.get("time");
        if (solver.nonlinear().continuation() != null && (time.isPresent() || axes == 0)) {
            root.get("solver")
                    .get("nonlinear")
                    .get("continuation")
                    .fault("Continuation is for steady problems on a grid. Remove it.");
        }
        Equation read;
        Problem.Reading reading;
        boolean negated = false;
        if (unknowns != null) {
            TypedEquation.Lowered lowered =
                    grid == null ? null : new TypedReader(root, formulas, values, grid, fields).read(unknowns);
            if (lowered == null) {
                return null;
            }
            read = lowered.equation();
            negated = lowered.negated();
            reading = new Problem.Reading(
                    lowered.understood(),
                    TypedReader.equations(equation).stream()
                            .map(place -> String.valueOf(place.text()))
                            .toList());
        } else if (type != null) {
            read = new EquationReader(
                            root,
                            formulas,
                            values,
                            new BoundaryReader(
                                    values, grid, type, gridPlace.get("holes").keys()),
                            axes)
                    .read(equation, type);
            reading = NamedEquations.reading(read, time.isPresent());
            checkKeys(type);
        } else {
            return null;
        }
        return new Problem(
                name,
                grid,
                read,
                time.isObject() ? new TimeReader(formulas, grid, limits.snapshots()).read(time, read) : null,
                new DiscretizationReader(formulas, grid, read).read(root.get("discretization")),
                solver,
                new OutputReader(formulas).read(root.get("outputs"), read),
                reading,
                accuracy(root.get("accuracy"), grid),
                modal ? new ModeReader(formulas, root).read(read, negated) : null);
    }

    private @Nullable AccuracyOptions accuracy(Place place, @Nullable Grid grid) {
        if (!place.isPresent() || !place.isObject()) {
            return null;
        }
        boolean estimate = place.get("estimate").flag();
        Double tolerance = formulas.number(
                place.get("tolerance"), value -> value >= 1e-12 && value < 1, "at least 1e-12 and less than 1");
        place.close();
        if (grid == null && !root.get("grid").isPresent()) {
            place.fault("Only a problem on a grid has an error to estimate. Remove it.");
        }
        JsonDocument document = new JsonDocument(Objects.requireNonNull(root.json()), "", List.of());
        return !estimate && tolerance == null
                ? null
                : new AccuracyOptions(tolerance, regrid(document, limits, datasets));
    }

    private static Function<List<Axis>, Optional<Problem>> regrid(
            JsonDocument document, ReadLimits limits, Dataset.Source datasets) {
        return axes -> {
            try {
                return Optional.of(read(document, limits, datasets, axes));
            } catch (InvalidProblemException arraysOfAnotherShape) {
                return Optional.empty();
            }
        };
    }

    private void checkKeys(Equation.Type type) {
        for (String key : type == Equation.Type.LINEAR_SYSTEM
                ? List.of("grid", "boundary", "time", "discretization", "outputs")
                : type == Equation.Type.POISSON
                        ? List.of("time")
                        : type.isHyperbolic() ? List.of("discretization") : List.<String>of()) {
            if (root.get(key).isPresent()) {
                root.get(key)
                        .fault("A '" + Names.of(type) + "' equation has no '" + key + "'. Remove it"
                                + (type == Equation.Type.POISSON ? ", or use the type 'diffusion'." : "."));
            }
        }
        if (type.isHyperbolic() && !root.get("modes").isPresent()) {
            root.get("time").required("an object such as {\"end\": 1}");
        }
    }

    private void declareAxes(int axes) {
        IntStream.range(0, axes).forEach(d -> formulas.define(Grid.AXIS_NAMES.get(d), Expr.variable(d)));
        if (coordinates != Coordinates.CARTESIAN) {
            formulas.define("r", Expr.variable(0));
        }
        if (root.get("time").isPresent()) {
            formulas.define("t", Expr.variable(Slots.TIME));
        }
    }

    /** In a named equation a field's slopes have their names reserved; in a typed one a parameter may have them. */
    private void declareField(String name, int field, Place place, boolean typed) {
        if (!Parser.isFreeName(name)
                || name.length() > LONGEST_FIELD_NAME
                || Grid.AXIS_NAMES.contains(name)
                || !formulas.define(name, Expr.variable(Slots.value(field, Slots.Kind.STATE)))) {
            place.fault(
                    "'" + Names.shorten(name)
                            + "' cannot name a field: it is taken, or is not up to 64 letters, digits and '_'. Choose another name.");
        }
        for (String letter : typed ? List.<String>of() : List.of("x", "y", "z", "r")) {
            int axis = formulas.derivatives.axis(letter.charAt(0));
            if (axis >= 0) {
                formulas.define(name + "_" + letter, Expr.variable(Slots.derivative(field, Slots.Kind.STATE, axis)));
            }
        }
    }
}
