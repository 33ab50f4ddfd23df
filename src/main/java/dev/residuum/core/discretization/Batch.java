package dev.residuum.core.discretization;

import static java.util.Objects.requireNonNull;

import dev.residuum.core.formula.Expr;
import dev.residuum.core.formula.Program;
import dev.residuum.core.formula.Slots;
import dev.residuum.core.grid.Shape;
import dev.residuum.core.kernel.Kernels;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Evaluates some expressions at the sites of one grid row at a time. For one thread. */
final class Batch {
    private final Discretization discretization;
    private final Shape shape;
    private final QuadraturePoints sites;
    private final int field;
    private final Program.Evaluator evaluator;
    private final int[] fieldSlots;
    /** The value, and then each other order of taps along the three axes. */
    private final @Nullable BasisWeights[] taps = new BasisWeights[3 * AxisQuadrature.ORDERS - 2];

    private final double[] weighted;
    private double[] weights;
    private int placedFrom = -1;

    /** That of the listed point that was last evaluated, and room for the taps by which it reads. */
    private @Nullable Neighbourhood reading;

    private final BasisWeights read;

    /** The grid row, the first point and the number of points that were last evaluated. */
    int row;

    int from;
    int n;
    /** The part of the measure that {@link #weighted} leaves out. */
    double scale;
    /** Room for a row of a consumer's own. */
    final double[] spare;

    Batch(Discretization discretization, QuadraturePoints sites, int field, Program program) {
        this.discretization = discretization;
        this.shape = discretization.shape();
        this.sites = sites;
        this.field = field;
        evaluator = program.evaluator(sites.points != null ? 1 : sites.rules[0].to - sites.rules[0].from);
        fieldSlots = Arrays.stream(program.slots()).filter(Slots::isField).toArray();
        weighted = new double[evaluator.capacity()];
        spare = new double[evaluator.capacity()];
        weights = sites.rules[0].weight;
        read = new BasisWeights(discretization.domain(), shape, sites.rules, -1, 0);
    }

    static Program compile(List<Expr> expressions) {
        return new Program(expressions, slot -> slot == 0 || slot == Slots.length(0) || Slots.isField(slot));
    }

    /** The taps of the value (0) or of the slope along axis {@code test − 1}. */
    BasisWeights test(int test) {
        BasisWeights weights = taps[test];
        if (weights == null) {
            weights = new BasisWeights(discretization.domain(), shape, sites.rules, (test - 1) % 3, (test + 2) / 3);
            taps[test] = weights;
        }
        return reading == null ? weights.at(row) : weights.at(row, reading.taps(field, test - 1), this.weights);
    }

    BasisWeights trial(int slot) {
        return reading != null
                ? read.at(row, reading.taps(Slots.field(slot), Slots.axis(slot)), weights)
                : test(Slots.axis(slot) < 0 ? 0 : 3 * AxisQuadrature.order(slot) - 2 + Slots.axis(slot));
    }

    /** Evaluates at the sites of a grid row, in as many runs as it takes, and calls the consumer after each. */
    void run(int r, FieldVectors sources, Consumer<Batch> consumer) {
        row = r;
        evaluator.set(Slots.TIME, sources.state.time());
        evaluator.set(Slots.STEP, sources.state.step());
        evaluator.set(Slots.PARAMETER, sources.state.parameter());
        State.Past past = sources.state.history();
        evaluator.set(Slots.REACH, past.reach());
        evaluator.set(Slots.LAG, past.lag());
        if (sites.points != null) {
            for (QuadraturePoints.Point point : sites.points.getOrDefault(r, List.of())) {
                from = point.node() % shape.nx();
                n = 1;
                scale = point.measure();
                weights = requireNonNull(sites.rules[0].taps[AxisQuadrature.VALUE][-AxisQuadrature.FIRST_OFFSET]);
                for (int d = 0; d < 3; d++) {
                    place(d, point.place()[d], point.variable(Slots.length(d)));
                    evaluator.set(Slots.normal(d), point.variable(Slots.normal(d)));
                }
                reading = point.reading();
                evaluate(sources, consumer);
            }
            return;
        }
        scale = sites.scale(r);
        weights = sites.weights(r);
        AxisQuadrature along = sites.rules[0];
        for (from = along.from; !sites.isEmpty(r) && from < along.to; from += n) {
            n = Math.min(evaluator.capacity(), along.to - from);
            for (int d = 1; d < 3; d++) {
                int index = d == 1 ? r % shape.ny() : r / shape.ny();
                place(d, sites.rules[d].place[index], sites.rules[d].length[index]);
            }
            if (placedFrom != from) {
                placedFrom = from;
                evaluator.set(0, along.place, from, n);
                evaluator.set(Slots.length(0), along.length, from, n);
            }
            evaluate(sources, consumer);
        }
    }

    private void place(int axis, double place, double length) {
        evaluator.set(axis, place);
        evaluator.set(Slots.length(axis), length);
    }

    private void evaluate(FieldVectors sources, Consumer<Batch> consumer) {
        for (int slot : fieldSlots) {
            double[] values = evaluator.input(slot);
            double[] nodes = sources.vector(slot);
            Arrays.fill(values, 0, n, 0);
            BasisWeights trial = trial(slot);
            for (int t = 0; t < trial.count; t++) {
                BasisWeights.exchange(
                        shape,
                        true,
                        nodes,
                        sources.start(slot) + trial.row[t] * shape.nx(),
                        trial.x[t],
                        trial.scale[t],
                        values,
                        trial.profile[t],
                        from,
                        n);
            }
        }
        evaluator.run(n);
        consumer.accept(this);
    }

    /** The largest value of an output at the points that count, ignoring NaN, with its place after it. */
    double[] largest(int output) {
        double[] values = evaluator.output(output);
        int best = -1;
        for (int i = 0; i < n; i++) {
            best = weights[from + i] != 0 && values[i] >= (best < 0 ? Double.NEGATIVE_INFINITY : values[best])
                    ? i
                    : best;
        }
        return best < 0
                ? new double[] {Double.NEGATIVE_INFINITY}
                : new double[] {
                    values[best],
                    sites.rules[0].place[from + best],
                    sites.rules[1].place[row % shape.ny()],
                    sites.rules[2].place[row / shape.ny()]
                };
    }

    /** An output times the points' weights. A value that is not finite is reported, unless no equation needs it. */
    double[] weighted(int output) {
        Kernels.BEST.multiply(weighted, 0, evaluator.output(output), 0, weights, from, n);
        if (!Double.isFinite(Kernels.BEST.dot(weighted, weighted, 0, n))) {
            for (int i = 0; i < n; i++) {
                if (Double.isFinite(weighted[i])) {
                    continue;
                }
                int point = i;
                if (weights[from + i] != 0 && reachesUnknown(from + i)) {
                    throw new Diagnosis(discretization)
                            .blame(field, slot -> evaluator.variable(slot, point), placeOf(i));
                }
                weighted[i] = 0;
            }
        }
        return weighted;
    }

    private double[] placeOf(int i) {
        double[] place = {
            sites.rules[0].place[from + i],
            sites.rules[1].place[row % shape.ny()],
            sites.rules[2].place[row / shape.ny()]
        };
        return sites.points == null
                ? place
                : sites.points.getOrDefault(row, List.of()).stream()
                        .filter(point -> point.node() % shape.nx() == from)
                        .map(QuadraturePoints.Point::place)
                        .findFirst()
                        .orElse(place);
    }

    private boolean reachesUnknown(int i) {
        BasisWeights value = test(0);
        return IntStream.range(0, value.count)
                .anyMatch(t -> value.profile[t][i] != 0
                        && !discretization
                                .fixed()
                                .get(field * shape.nodes()
                                        + value.row[t] * shape.nx()
                                        + shape.wrap(0, i + value.x[t])));
    }
}
