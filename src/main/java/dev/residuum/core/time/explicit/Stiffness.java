package dev.residuum.core.time.explicit;

import dev.residuum.core.discretization.Diagnosis;
import dev.residuum.core.discretization.Discretization;
import dev.residuum.core.discretization.State;
import dev.residuum.core.formula.Expr;
import dev.residuum.core.formula.Op;
import dev.residuum.core.grid.Shape;
import dev.residuum.core.kernel.Archive;
import dev.residuum.core.kernel.Extent;
import dev.residuum.core.kernel.Kernels;
import dev.residuum.core.kernel.Parallel;
import dev.residuum.core.kernel.Vectors;
import dev.residuum.core.problem.Field;
import dev.residuum.core.time.RightSide;
import java.util.Arrays;
import java.util.BitSet;
import java.util.SplittableRandom;
import java.util.function.ToDoubleBiFunction;

/**
 * The spectral radius of the rates' Jacobian, by the power method on differences. It starts from a chequerboard and
 * measures in the maximum norm, so it finds the finest mode of diffusion at once, also where only one node has it.
 */
public final class Stiffness {
    private static final double SAFETY = 1.15;
    private static final double SETTLED = 0.03;
    private static final int FEWEST_ITERATIONS = 4;
    private static final int MOST_ITERATIONS = 30;

    /** The steps between two measurements; more while the radius stays as it is. */
    private static final int SHORTEST_PAUSE = 10;

    private static final int LONGEST_PAUSE = 160;

    private final RightSide rightSide;
    private final Workspace work;
    private final double duration;
    private final int nodes;
    private final boolean convects;
    private final RightSide.Stage perturb;
    private final RightSide.Stage respond;

    private double radius = Double.NaN;
    private boolean real;
    private double measuredAt = Double.NaN;
    private double seenAt = Double.NaN;
    private int pause = SHORTEST_PAUSE;
    private int waited;

    public Stiffness(RightSide rightSide, Workspace work, double duration) {
        this.rightSide = rightSide;
        this.work = work;
        this.duration = duration;
        nodes = rightSide.discretization().shape().nodes();
        convects = rightSide.discretization().fields().stream().anyMatch(Field::convects);
        perturb = rightSide.pointwise((rate, vector, number) -> vector.apply(0).plus(vector.apply(1)));
        respond = rightSide.pointwise(
                (rate, vector, number) -> Expr.call(Op.FINITE, vector.apply(0).minus(vector.apply(1))));
    }

    /** A bound on the magnitude of every eigenvalue. */
    double radius() {
        return SAFETY * radius;
    }

    /** Whether the large eigenvalues lie near the negative real axis, as those of diffusion do. */
    boolean isReal() {
        return real;
    }

    void survey(double time, double[] u, boolean troubled) {
        waited += time == seenAt ? 0 : 1;
        seenAt = time;
        if (Double.isNaN(radius) || (!rightSide.isConstant() && time != measuredAt && (troubled || waited >= pause))) {
            double before = radius;
            measure(time, u);
            pause = Math.abs(radius - before) <= SETTLED * radius ? Math.min(LONGEST_PAUSE, 2 * pause) : SHORTEST_PAUSE;
            measuredAt = time;
            waited = 0;
        }
    }

    private void measure(double time, double[] u) {
        double[] base = work.rates(1);
        double[] direction = work.rates(2);
        double[] response = work.rates(3);
        double[] moved = work.state(0, u);
        rightSide.evaluate(time, u, base);
        double[] amplitudes = seed(u, base, direction);
        double[] none = {};
        double growth = Double.NaN;
        radius = Double.NaN;
        for (int iteration = 1; ; iteration++) {
            perturb.run(time, none, moved, u, direction);
            rightSide.evaluate(time, moved, response);
            respond.run(time, none, moved, response, base);
            double last = growth;
            double before = radius;
            growth = Arrays.stream(rightSide.fields())
                    .mapToDouble(f ->
                            Extent.of(moved, f * nodes, nodes, new BitSet()).size() / amplitudes[f])
                    .max()
                    .orElseThrow();
            // A pair of fields that oscillate hand the growth back and forth.
            radius = iteration == 1 || growth == 0 ? growth : Math.sqrt(growth) * Math.sqrt(last);
            if (growth == 0
                    || iteration == MOST_ITERATIONS
                    || (iteration >= FEWEST_ITERATIONS && Math.abs(radius - before) <= SETTLED * radius)) {
                real = (growth == 0 || cosine(direction, moved, amplitudes) < -0.9)
                        && !(convects && new Diagnosis(rightSide.discretization()).peclet(State.at(time, 0, u)) > 2);
                return;
            }
            for (int f : rightSide.fields()) {
                Arrays.fill(direction, f * nodes, (f + 1) * nodes, 0);
                Kernels.BEST.add(direction, f * nodes, 1 / growth, moved, f * nodes, nodes);
            }
        }
    }

    /** Fills the first direction, and gives each field's amplitude: far below its range, and far above its rounding. */
    private double[] seed(double[] u, double[] rates, double[] direction) {
        Discretization discretization = rightSide.discretization();
        Shape shape = discretization.shape();
        double[] amplitudes = new double[discretization.fields().size()];
        for (int f : rightSide.fields()) {
            Extent values =
                    Extent.of(u, f * nodes, nodes, discretization.domain().outside());
            double flat = 1e-9
                    * duration
                    * Extent.of(rates, f * nodes, nodes, new BitSet()).size();
            double amplitude = Math.max(values.range() > 0 ? 1e-6 * values.range() : flat, 1e-10 * values.size());
            amplitudes[f] = amplitude > 1e-200 ? amplitude : 1e-20;
            Parallel.range(shape.rows(), shape.nx(), (from, to) -> {
                SplittableRandom random = new SplittableRandom(from + 31L * f);
                for (int r = from; r < to; r++) {
                    double sign = (r % shape.ny() + r / shape.ny()) % 2 == 0 ? 1 : -1;
                    for (int at = f * nodes + r * shape.nx(), i = 0; i < shape.nx(); i++, sign = -sign) {
                        direction[at + i] = amplitudes[f] * sign * (1 - 0.3 * random.nextDouble());
                    }
                }
            });
        }
        Vectors.clear(direction, discretization.fixed());
        return amplitudes;
    }

    private double cosine(double[] a, double[] b, double[] amplitudes) {
        ToDoubleBiFunction<double[], double[]> dot = (x, y) -> Arrays.stream(rightSide.fields())
                .mapToDouble(f -> Kernels.BEST.dot(x, y, f * nodes, (f + 1) * nodes) / amplitudes[f] / amplitudes[f])
                .sum();
        return dot.applyAsDouble(a, b) / Math.sqrt(dot.applyAsDouble(a, a)) / Math.sqrt(dot.applyAsDouble(b, b));
    }

    void exchange(Archive archive) {
        radius = archive.number(radius);
        real = archive.flag(real);
        measuredAt = archive.number(measuredAt);
        seenAt = archive.number(seenAt);
        pause = archive.index(pause);
        waited = archive.index(waited);
    }
}
