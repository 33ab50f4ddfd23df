package dev.residuum.core.plan.accuracy;

import dev.residuum.core.formula.Expr;
import dev.residuum.core.formula.Op;
import dev.residuum.core.grid.Grid;
import dev.residuum.core.grid.NodeTable;
import dev.residuum.core.grid.Shape;
import dev.residuum.core.kernel.Archive;
import dev.residuum.core.kernel.Parallel;
import dev.residuum.core.linear.Reason;
import dev.residuum.core.plan.Plan;
import dev.residuum.core.plan.Summary;
import dev.residuum.core.problem.Equation;
import dev.residuum.core.problem.Observer;
import dev.residuum.core.problem.Problem;
import dev.residuum.core.problem.TimeOptions;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.function.Consumer;

/** A run that has ended, with its fields at the last time, the steps that it took, and how wide its fields were on the way. */
record Solution(Problem problem, Summary summary, Map<String, double[]> fields, Pace pace, Widths widths) {
    /** A field whose range is less than this part of its widest has died away, or is passing through zero. */
    private static final double FADED = 1e-4;

    /** Runs a plan, and passes on all that it gives out. */
    static Solution of(Plan plan, Observer observer, boolean resumable, Runnable check) {
        Map<String, double[]> fields = new LinkedHashMap<>();
        Pace pace = new Pace();
        Widths widths = new Widths(plan.problem().names());
        TimeOptions options = plan.problem().time();
        Summary summary = plan.run(
                new Observer() {
                    @Override
                    public void iteration(double residual) {
                        observer.iteration(residual);
                    }

                    @Override
                    public void nonlinearIteration(double residual) {
                        observer.nonlinearIteration(residual);
                    }

                    @Override
                    public void step(long step, double time) {
                        pace.reached(time);
                        observer.step(step, time);
                    }

                    @Override
                    public void glimpse(double time, Grid grid, Fields state) {
                        widths.look(grid, state);
                        observer.glimpse(time, grid, state);
                    }

                    @Override
                    public void schemes(NavigableMap<Double, TimeOptions.Scheme> from) {
                        pace.schemes.putAll(from);
                    }

                    @Override
                    public void gauges(double time, double[] values) {
                        observer.gauges(time, values);
                    }

                    @Override
                    public void snapshot(double time, List<Output> outputs) {
                        if (plan.problem().modes() == null && (options == null || time == options.end())) {
                            outputs.forEach(output -> fields.put(
                                    output.name(),
                                    Arrays.copyOfRange(
                                            output.values(), output.start(), output.start() + output.length())));
                        }
                        observer.snapshot(time, outputs);
                    }

                    @Override
                    public void offer(Consumer<Archive> state) {
                        if (resumable) {
                            observer.offer(state.andThen(pace::exchange).andThen(widths::exchange));
                        }
                    }

                    @Override
                    public boolean resume(Consumer<Archive> state) {
                        return resumable
                                && observer.resume(state.andThen(pace::exchange).andThen(widths::exchange));
                    }
                },
                check);
        return new Solution(plan.problem(), summary, fields, pace, widths);
    }

    Grid grid() {
        return problem.grid();
    }

    boolean isHyperbolic() {
        return problem.equation().type().isHyperbolic();
    }

    boolean succeeded() {
        return summary.endedWith(Reason::succeeded);
    }

    /** Whether it failed in a way that a grid which misses the solution's features may cause. */
    boolean mayBeTooCoarse() {
        return summary.endedWith(
                EnumSet.of(Reason.DIVERGED, Reason.BREAKDOWN, Reason.STAGNATED, Reason.NON_FINITE)::contains);
    }

    double[] field(String name) {
        return Objects.requireNonNull(fields.get(name));
    }

    Summary.FieldSummary about(String name) {
        return Objects.requireNonNull(summary.fields().get(name));
    }

    /** A field's range or, if it is flat, its size; but no less than a small part of its widest range in the run. */
    double scale(String name) {
        return Math.max(lastScale(name), FADED * widths.of(name));
    }

    boolean hasFaded(String name) {
        return lastScale(name) < scale(name);
    }

    private double lastScale(String name) {
        double size = Math.max(about(name).max(), -about(name).min());
        double range = about(name).max() - about(name).min();
        return range > 1e-10 * size ? range : size;
    }

    /** The greatest difference of a field between neighbouring nodes. */
    double steepest(String name) {
        return greatestDifference(name, false);
    }

    /** The greatest second difference of a field along an axis. */
    double sharpest(String name) {
        return greatestDifference(name, true);
    }

    private double greatestDifference(String name, boolean second) {
        double[] values = field(name);
        Shape shape = grid().shape();
        return Parallel.max(shape.rows(), shape.nx(), (from, to) -> {
            double greatest = 0;
            for (int row = from * shape.nx(); row < to * shape.nx(); row += shape.nx()) {
                for (int axis = 0; axis < shape.dimensions(); axis++) {
                    int next = shape.neighbour(row, axis, 1);
                    int last = shape.neighbour(row, axis, second ? 2 : 1);
                    int count = last < 0 ? 0 : shape.nx() - (axis > 0 ? 0 : second ? 2 : 1);
                    for (int i = 0; i < count; i++) {
                        double rise = values[next + i] - values[row + i];
                        double size = Math.abs(second ? values[last + i] - values[next + i] - rise : rise);
                        if (size > greatest) {
                            greatest = size;
                        }
                    }
                }
            }
            return greatest;
        });
    }

    /** The steady equation of another grid, with these fields as its first guess. */
    Equation asStartOf(Equation equation) {
        return !(equation instanceof Equation.Diffusion diffusion) || fields.isEmpty()
                ? equation
                : new Equation.Diffusion(
                        diffusion.type(),
                        diffusion.fields().stream()
                                .map(field -> field.coupling().hidden()
                                        ? field
                                        : field.withInitial(field.initial()
                                                .map(any -> Expr.call(
                                                        Op.FINITE,
                                                        Expr.of(new NodeTable(grid(), field(field.name()), false))))))
                                .toList());
    }
}
