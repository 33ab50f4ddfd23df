package dev.residuum.core.nonlinear;

import dev.residuum.core.kernel.Vectors;
import dev.residuum.core.linear.Halt;
import dev.residuum.core.linear.Judge;
import dev.residuum.core.linear.LinearMethod;
import dev.residuum.core.linear.Matrix;
import dev.residuum.core.linear.NullSpace;
import dev.residuum.core.linear.Outcome;
import dev.residuum.core.linear.Reason;
import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A state of a system with its residual, and the means to try a step and take it back. */
final class Iterate {
    private static final double SUFFICIENT_DECREASE = 1e-4;
    private static final int STIFFENING_ROUNDS = 3;
    /** Where backtracking leaves more than this part of the residual, a few steps may raise it instead, to leave a narrow valley. */
    private static final double CRAWL = 0.95;

    private static final int MOST_CLIMBS = 3;

    final NonlinearSystem system;
    final double[] u;
    final double[] r;
    /** Where a method leaves its correction. */
    final double[] step;

    /** The norm that a step must lower: that of the residual, in the weights of the last {@link #solve}. */
    double norm;
    /** How closely the next linear system is worth solving. */
    double innerTolerance = 1e-2;
    /** Whether rounding explains the residual, which can then no longer tell a good step from a bad one. */
    boolean atRounding;

    /** How many searches found the whole step no good. */
    int shortened;

    private final double[] forcing;
    /** The last accepted state. */
    private final double[] base;

    private @Nullable Judge judge;
    private @Nullable Matrix jacobian;
    private double[] fieldWeights = {};
    private double[] rounding = {};
    private int climbs;
    private LinearMethod.@Nullable SetUp setUp;
    private @Nullable Matrix setUpFor;

    /** The equations are those of the system with the forcing, if it is not empty, added to the residual. */
    Iterate(NonlinearSystem system, double[] u, double[] forcing) {
        this.system = system;
        this.u = u;
        this.forcing = forcing;
        r = new double[u.length];
        step = new double[u.length];
        base = u.clone();
        evaluate();
    }

    private void evaluate() {
        system.residual(u, r);
        if (forcing.length > 0) {
            Vectors.add(r, 1, forcing);
        }
        weigh();
    }

    private void weigh() {
        double[] counted = rounding.length == 0 ? r : Judge.unexplained(r, rounding);
        norm = fieldWeights.length == 0
                ? Vectors.norm(counted)
                : IntStream.range(0, fieldWeights.length)
                        .mapToDouble(f -> fieldWeights[f] * judge().norm(counted, f))
                        .reduce(0, Math::hypot);
    }

    /** The Jacobian in the last accepted state. */
    Matrix jacobian() {
        if (jacobian == null) {
            jacobian = system.jacobian(u);
        }
        return jacobian;
    }

    /** The judge of the last linearization. */
    Judge judge() {
        if (judge == null) {
            judge = new Judge(jacobian());
        }
        return judge;
    }

    void linearized(Matrix matrix) {
        if (judge == null || !judge.matrix().equals(matrix)) {
            judge = new Judge(matrix);
        }
    }

    /** Moves to the last accepted state plus a fraction of the step; the norm is infinite where the equations are not finite. */
    double attempt(double fraction) {
        if (fraction == 0) {
            Vectors.copy(u, base);
            evaluate();
            return norm;
        }
        Vectors.combine(u, 1, base, fraction, step);
        return evaluateTrial();
    }

    /** Moves by the step, but no unknown by more than a fraction of its field's radius. */
    private double attemptWithin(double fraction, double[] radii) {
        int nodes = u.length / radii.length;
        Arrays.setAll(
                u, i -> base[i] + Math.copySign(Math.min(Math.abs(step[i]), fraction * radii[i / nodes]), step[i]));
        return evaluateTrial();
    }

    /**
     * Moves each unknown only as far as it takes to make the change that the step meant, if its own diagonal grows on the way, as
     * e^(β δ) with β read off a trial. This is the limiting of junction voltages in circuit simulation, and is exact for an
     * exponential diffusivity.
     */
    private double attemptStiffening(double[] radii) {
        double[] diagonal = judge().matrix().diagonal();
        double reached = attemptWithin(0.5, radii);
        for (int round = 0; round < STIFFENING_ROUNDS && Double.isFinite(reached); round++) {
            double[] there;
            try {
                there = system.jacobian(u).diagonal();
            } catch (Halt halt) {
                if (halt.isInterruption()) {
                    throw halt;
                }
                break;
            }
            Arrays.setAll(u, i -> {
                double growth = Math.log(there[i] / diagonal[i]) / (u[i] - base[i]) * step[i];
                return growth > 0 && Double.isFinite(growth) ? base[i] + step[i] * Math.log1p(growth) / growth : u[i];
            });
            reached = evaluateTrial();
        }
        return reached;
    }

    private double evaluateTrial() {
        try {
            evaluate();
        } catch (Halt halt) {
            if (halt.isInterruption()) {
                throw halt;
            }
            norm = Double.NaN;
        }
        return Double.isNaN(norm) ? Double.POSITIVE_INFINITY : norm;
    }

    void accept() {
        Vectors.copy(base, u);
        jacobian = system.hasConstantJacobian() ? jacobian : null;
    }

    /** Sets some unknowns to zero, and keeps that if it solves their equations exactly. */
    void tryZero(BitSet unknowns) {
        Vectors.clear(u, unknowns);
        if (Double.isFinite(evaluateTrial()) && unknowns.stream().allMatch(i -> r[i] == 0)) {
            Vectors.clear(step, unknowns);
            accept();
        } else {
            attempt(0);
        }
    }

    /** Takes a fixed fraction of the step, halting if that leaves the finite numbers. */
    void take(double fraction) {
        if (!Double.isFinite(attempt(fraction))) {
            attempt(0);
            throw new Halt(Reason.DIVERGED, "a step led to values that are not finite");
        }
        accept();
    }

    /**
     * Takes the whole step if it lowers the residual, and otherwise backtracks along two paths: Armijo's, which shortens it
     * evenly, and one that holds each unknown within a shrinking trust region. The second lets most unknowns move while a few,
     * where a coefficient is nearly zero, ask for absurd changes. False if nothing is gained within so many halvings.
     */
    boolean search(int halvings) {
        double before = norm;
        double whole = attempt(1);
        if (whole < (1 - SUFFICIENT_DECREASE) * before || (atRounding && whole < Double.POSITIVE_INFINITY)) {
            accept();
            return true;
        }
        shortened++;
        double[] radii = radii();
        double stiffened = attemptStiffening(radii);
        if (stiffened < (1 - SUFFICIENT_DECREASE) * before) {
            accept();
            return true;
        }
        double[] uphill = Double.isFinite(stiffened) && climbs < MOST_CLIMBS && !system.isStage() ? u.clone() : null;
        boolean lowered = backtrack(halvings, before, radii);
        if (uphill != null && lowered && norm > CRAWL * before) {
            climbs++;
            Vectors.copy(u, uphill);
            evaluate();
        }
        if (lowered) {
            accept();
        } else {
            attempt(0);
        }
        return lowered;
    }

    private boolean backtrack(int halvings, double before, double[] radii) {
        for (int k = 1; k <= halvings; k += 1 + k / 8) {
            double fraction = Math.scalb(1.0, -k);
            double clipped = attemptWithin(fraction, radii);
            double even = attempt(fraction);
            if (Math.min(clipped, even) < (1 - SUFFICIENT_DECREASE * fraction) * before) {
                if (clipped < even) {
                    attemptWithin(fraction, radii);
                }
                return true;
            }
        }
        return false;
    }

    /** For each field, the longest move of the step, or twice the field's range if that is less and not zero. */
    private double[] radii() {
        int nodes = u.length / judge().fields();
        return IntStream.range(0, judge().fields())
                .mapToDouble(f -> {
                    Variation.Extent values = Variation.extent(base, f * nodes, nodes, new BitSet());
                    double longest = Vectors.maxAbs(Arrays.copyOfRange(step, f * nodes, (f + 1) * nodes));
                    return values.range() > 1e-6 * values.size() ? Math.min(longest, 2 * values.range()) : longest;
                })
                .toArray();
    }

    /** Solves for the step. If {@code tighten}, the solve tightens as the residual falls, which keeps Newton's rate. */
    void solve(LinearMethod method, Matrix matrix, boolean tighten) {
        linearized(matrix);
        Vectors.clear(step);
        if (setUp == null || !matrix.equals(setUpFor)) {
            // The old set-up goes first, so that two are never held at once.
            setUp = null;
            setUpFor = matrix;
            setUp = method.setUp(matrix, NullSpace.NONE);
        }
        Outcome outcome = setUp.solve(r, step, tighten ? innerTolerance : 1e-2);
        if (!outcome.succeeded() && !(outcome.residual() < 0.5)) {
            throw new Halt(outcome.reason(), "a linear solve failed (" + outcome.message() + ")");
        }
        reweigh();
    }

    /** Weighs each field by the terms of its own equation, so that units do not matter, and leaves out what is only rounding. */
    private void reweigh() {
        Judge present = judge();
        rounding = present.isPlain() ? new double[0] : present.rounding(u);
        if (present.fields() > 1) {
            double[] moved = present.terms(step);
            double[] varied = present.terms(Variation.of(u, present));
            fieldWeights = IntStream.range(0, present.fields())
                    .mapToDouble(f ->
                            Math.max(present.norm(r, f), Math.max(present.norm(moved, f), present.norm(varied, f))))
                    .map(size -> size > 0 ? 1 / size : 0)
                    .toArray();
        }
        weigh();
    }

    /** The Jacobian or A(u), with the larger of their diagonals: safe to sweep on however far u is from the solution. */
    Matrix forSweeps(boolean exact) {
        Matrix frozen = system.frozen(u);
        double[] diagonal = (exact ? jacobian() : frozen).diagonal();
        double[] extra = (exact ? frozen : jacobian()).diagonal();
        Arrays.setAll(extra, i -> Math.max(0, extra[i] - diagonal[i]));
        linearized(jacobian());
        return (exact ? jacobian() : frozen).plusDiagonal(extra);
    }
}
