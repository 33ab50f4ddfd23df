package dev.residuum.core.time.explicit;

import dev.residuum.core.discretization.Discretization;
import dev.residuum.core.kernel.Archive;
import dev.residuum.core.kernel.Extent;
import dev.residuum.core.kernel.Vectors;
import dev.residuum.core.linear.Halt;
import dev.residuum.core.problem.TimeOptions.Scheme;
import dev.residuum.core.time.Integrator;
import dev.residuum.core.time.RightSide;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Krogstad's exponential Runge–Kutta method of fourth order (2005). Each field's linear part L is the Jacobian at a flat
 * state, and is integrated exactly by fast transforms; the stages correct for the defects D(U) = F(U) − F(u) − L (U − u).
 * The error is estimated by what the result adds to the last stage, which is of second order.
 */
public final class Etdrk4 implements Integrator {
    /** The step that is kept is two orders better than the estimate, unless stiffness reduces its order. */
    private static final double SHARE = 0.2;

    /** In the cost model, for each node: a transform along one axis whose length is a power of two, and the set-up. */
    private static final double TRANSFORM_NANOS = 2.2;

    private static final double ODD_LENGTH_FACTOR = 4;
    private static final double SET_UP_NANOS = 150;

    /** Its steps tend to be so much longer than those of the methods of second order. */
    private static final double LONGER = 2;

    private static final double[] NONE = {};

    private final RightSide rightSide;
    private final Discretization discretization;
    private final Workspace work;
    private final RightSide.Stage move;
    private final double stepNanos;
    private final double[] finest;
    private List<ModalField> fields = List.of();
    private double preparedDt = Double.NaN;
    private boolean started;
    private long steps;

    public Etdrk4(RightSide rightSide, Workspace work) {
        this.rightSide = rightSide;
        this.work = work;
        discretization = rightSide.discretization();
        move = rightSide.pointwise((rate, vector, number) -> vector.apply(0).plus(vector.apply(1)));
        finest = new double[discretization.fields().size()];
        double transform = discretization.grid().axes().stream()
                .mapToDouble(axis -> TRANSFORM_NANOS
                        * (axis.periodic() ? 1 : 2)
                        * (Integer.bitCount(axis.intervals()) == 1
                                        && discretization.grid().dimensions() > 1
                                ? 1
                                : ODD_LENGTH_FACTOR))
                .sum();
        stepNanos = 6 * rightSide.nanos()
                + (9 * transform + 10)
                        * rightSide.fields().length
                        * discretization.shape().nodes();
    }

    @Override
    public Scheme name() {
        return Scheme.ETDRK4;
    }

    @Override
    public double limit() {
        return Double.POSITIVE_INFINITY;
    }

    @Override
    public double nanos(double dt) {
        return fields.isEmpty() ? stepNanos / LONGER : stepNanos;
    }

    @Override
    public double entryNanos() {
        return 3 * SET_UP_NANOS * discretization.size();
    }

    @Override
    public boolean prefersSteadyStep() {
        return true;
    }

    /** Of the fields' middle, least and greatest values, takes those at which the finest waves decay fastest. */
    private void linearize(double time, double[] u) {
        int nodes = discretization.shape().nodes();
        List<Extent> extents = IntStream.range(0, finest.length)
                .mapToObj(f -> Extent.of(u, f * nodes, nodes, new BitSet()))
                .toList();
        Complex[] chequer = Collections.nCopies(discretization.grid().dimensions(), new Complex(-1, 0))
                .toArray(Complex[]::new);
        List<FlatJacobian> trials = new ArrayList<>();
        for (double share : new double[] {0.5, 0, 1}) {
            try {
                trials.add(new FlatJacobian(
                        discretization,
                        time,
                        extents.stream()
                                .mapToDouble(values -> values.min() + share * values.range())
                                .toArray()));
            } catch (Halt halt) {
                if (halt.isInterruption() || (share == 1 && trials.isEmpty())) {
                    throw halt;
                }
            }
        }
        List<ModalField> renewed = new ArrayList<>();
        for (int f : rightSide.fields()) {
            FlatJacobian stiffest = Collections.min(
                    trials,
                    Comparator.comparingDouble(trial -> trial.symbol(f, chequer).re()));
            double decay = stiffest.symbol(f, chequer).re();
            boolean serves = !fields.isEmpty() && Math.abs(decay - finest[f]) <= 1e-3 * Math.abs(decay);
            renewed.add(serves ? fields.get(renewed.size()) : new ModalField(discretization, f, stiffest));
            finest[f] = serves ? finest[f] : decay;
            started &= serves;
            preparedDt = serves ? preparedDt : Double.NaN;
        }
        fields = renewed;
    }

    @Override
    public void step(double time, double dt, double[] u, double[] next, double[] error, double[] allowed) {
        if (fields.isEmpty()
                || (!started
                        && !rightSide.isConstant()
                        && steps >= 8
                        && (Long.bitCount(steps) == 1 || steps % 128 == 0))) {
            linearize(time, u);
        }
        if (dt != preparedDt) {
            fields.forEach(field -> field.setStep(dt));
            preparedDt = dt;
        }
        if (!started) {
            rightSide.evaluate(time, u, work.rates(1));
            fields.forEach(field -> field.toModes(work.rates(1), field.rate));
            started = true;
        }
        for (ModalField field : fields) {
            Vectors.clear(field.change);
            field.add(field.change, 1, field.halfFirst, field.rate);
        }
        findDefects(time + dt / 2, u, next);
        for (ModalField field : fields) {
            Vectors.copy(field.defects, field.defect);
            field.add(field.change, 1, field.halfSecond, field.defect);
        }
        findDefects(time + dt / 2, u, next);
        for (ModalField field : fields) {
            Vectors.add(field.defects, 1, field.defect);
            Vectors.clear(field.change);
            field.add(field.change, 1, field.first, field.rate);
            field.add(field.change, 1, field.second, field.defect);
        }
        findDefects(time + dt, u, next);
        for (ModalField field : fields) {
            Vectors.add(field.defects, -1, field.defect);
            Vectors.copy(field.lastStage, field.change);
            Vectors.clear(field.change);
            field.add(field.change, 1, field.first, field.rate);
            field.add(field.change, 0.5, field.second, field.defect);
            field.add(field.change, 1, field.third, field.defects);
            field.estimate(dt, SHARE, field.defect);
            field.toNodes(field.defect, error);
        }
        applyChange(u, next);
        rightSide.complete(time + dt, next);
    }

    private void applyChange(double[] u, double[] moved) {
        fields.forEach(field -> field.toNodes(field.change, work.rates(2)));
        move.run(0, NONE, moved, u, work.rates(2));
    }

    /** The defects at the state that the present changes lead to. */
    private void findDefects(double time, double[] u, double[] stage) {
        applyChange(u, stage);
        rightSide.evaluate(time, stage, work.rates(1));
        for (ModalField field : fields) {
            field.toModes(work.rates(1), field.defect);
            Vectors.add(field.defect, -1, field.rate);
            field.add(field.defect, -1, field.linear, field.change);
        }
    }

    @Override
    public void accept() {
        started = false;
        steps++;
    }

    @Override
    public void reset() {
        fields = List.of();
        started = false;
    }

    @Override
    public void dropSetUps() {
        reset();
    }

    @Override
    public void exchange(Archive archive) {
        steps = archive.count(steps);
    }
}
