package dev.residuum.format;

import static java.util.Objects.requireNonNull;

import dev.residuum.core.equation.Derivatives;
import dev.residuum.core.formula.Names;
import dev.residuum.core.formula.Parser;
import dev.residuum.core.grid.Axis;
import dev.residuum.core.grid.Coordinates;
import dev.residuum.core.grid.Grid;
import dev.residuum.core.problem.Fault;
import dev.residuum.core.problem.InvalidProblemException;
import dev.residuum.core.problem.Problem;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;

/** Reads a study, and spells out the problem of each of its jobs. */
public final class StudyReader {
    /** What a study varies; each is also its key. */
    public enum Kind {
        SOLVERS,
        SWEEP,
        REFINE
    }

    /**
     * One job's problem.
     *
     * @param changed the pointer, in the problem, of what was put in
     * @param origin the pointer, in the study, that it came from
     */
    public record Variant(Json problem, String changed, String origin) {
        /** A fault of the problem, at its place in the study. */
        public Fault locate(Fault fault) {
            boolean own = (fault.pointer() + "/").startsWith(changed + "/");
            return new Fault(
                    own
                            ? origin
                                    + (origin.endsWith("/levels")
                                            ? ""
                                            : fault.pointer().substring(changed.length()))
                            : "/problem" + fault.pointer(),
                    fault.message());
        }
    }

    /** A study's kind and jobs. */
    public record Request(Kind kind, List<Variant> variants) {}

    private StudyReader() {}

    /** The reader gives the checked problem, which refinement needs for its numbers. */
    public static Request read(JsonDocument document, int mostJobs, Function<Json, Problem> reader) {
        List<Fault> faults = new ArrayList<>(document.faults());
        Place root = new Place(document.root(), "", faults);
        Place given = root.get("problem").required("the problem to study");
        List<Kind> kinds = Arrays.stream(Kind.values())
                .filter(kind -> root.get(Names.of(kind)).isPresent())
                .toList();
        root.close();
        if (kinds.size() != 1) {
            root.fault("A study has exactly one of 'solvers', 'sweep' and 'refine'.");
        }
        if (!given.isObject() || !faults.isEmpty()) {
            throw new InvalidProblemException(faults);
        }
        Json problem = requireNonNull(given.json());
        Place place = root.get(Names.of(kinds.get(0)));
        List<Variant> variants = switch (kinds.get(0)) {
            case SOLVERS -> substitute(problem, "/solver", place, mostJobs);
            case SWEEP -> sweep(problem, place, mostJobs);
            case REFINE -> refine(problem, place, mostJobs, reader);
        };
        if (!faults.isEmpty()) {
            throw new InvalidProblemException(faults);
        }
        return new Request(kinds.get(0), variants);
    }

    private static List<Variant> sweep(Json problem, Place sweep, int mostJobs) {
        Place pointer = sweep.get("pointer").required("the place in the problem to vary, such as \"/solver/omega\"");
        Place values = sweep.get("values").required("a list of values");
        sweep.close();
        String path = pointer.text();
        if (path != null && (!path.startsWith("/") || path.length() > 200)) {
            pointer.fault("A pointer starts with '/', as in \"/parameters/k\", and has at most 200 characters.");
            return List.of();
        }
        if (path != null
                && path.startsWith("/parameters/")
                && Objects.requireNonNullElse(problem.member("parameters"), Json.Literal.NULL)
                                .member(path.substring(12).replaceFirst("/.*", ""))
                        == null) {
            pointer.fault("The problem has no such parameter, so nothing would vary. Add it to 'parameters'.");
        }
        return path == null
                ? List.of()
                : Objects.requireNonNullElse(
                        ValueReader.read(pointer, () -> substitute(problem, path, values, mostJobs)), List.of());
    }

    private static List<Variant> substitute(Json problem, String pointer, Place values, int mostJobs) {
        List<String> path = Arrays.stream(pointer.substring(1).split("/", -1))
                .map(key -> key.replace("~1", "/").replace("~0", "~"))
                .toList();
        List<Place> items = values.items(mostJobs);
        if (items.isEmpty() && values.isPresent()) {
            values.fault("Give a list with at least one entry.");
        }
        return items.stream()
                .map(item -> new Variant(
                        problem.with(path, Objects.requireNonNullElse(item.json(), Json.Literal.NULL)),
                        pointer,
                        item.pointer()))
                .toList();
    }

    private static List<Variant> refine(Json problem, Place refine, int mostJobs, Function<Json, Problem> reader) {
        Integer levels = new Formulas(Parser.Limits.DEFAULT, new Derivatives(0, Coordinates.CARTESIAN))
                .count(refine.get("levels"), 2, Math.max(2, Math.min(12, mostJobs)));
        refine.close();
        Problem checked = reader.apply(problem);
        if (checked.givenGrid() == null || holdsArrays(problem)) {
            refine.fault(
                    "Only a problem on a grid, with formulas or interpolated data and not arrays for its values, can be refined.");
            return List.of();
        }
        List<Variant> variants = new ArrayList<>(List.of(new Variant(problem, "/", "")));
        Grid grid = checked.grid();
        Double step = checked.time() == null ? null : checked.time().step();
        for (int level = 1; level < (levels == null ? 3 : levels); level++) {
            if (grid.nodeCount() > 2e8
                    || grid.axes().stream().anyMatch(axis -> !axis.isUniform() && axis.size() > 500_000)) {
                refine.get("levels").fault("Level " + (level + 1) + " would have too many points. Use fewer levels.");
                break;
            }
            grid = grid.withAxes(Axis::refined);
            Json finer = step == null
                    ? problem
                    : problem.with(List.of("time", "step"), new Json.Real(Math.scalb(step, -level)));
            for (int d = 0; d < grid.dimensions(); d++) {
                String name = Grid.AXIS_NAMES.get(d);
                boolean listed =
                        requireNonNull(requireNonNull(problem.member("grid")).member(name))
                                        .member("nodes")
                                != null;
                finer = finer.with(
                        List.of("grid", name, listed ? "nodes" : "points"),
                        listed
                                ? new Json.Numbers(grid.axis(d).nodes())
                                : new Json.Real(grid.axis(d).size()));
            }
            variants.add(new Variant(finer, "/grid", "/refine/levels"));
        }
        return variants;
    }

    private static boolean holdsArrays(Json json) {
        if (json instanceof Json.Members object) {
            return object.members().entrySet().stream()
                    .anyMatch(member -> !member.getKey().equals("table") && holdsArrays(member.getValue()));
        }
        return json instanceof Json.Items list
                && list.items().stream()
                        .anyMatch(item ->
                                item instanceof Json.Numbers || item instanceof Json.Items || holdsArrays(item));
    }
}
