package dev.residuum.core.time.explicit;

import dev.residuum.core.formula.Expr;
import dev.residuum.core.kernel.Archive;
import dev.residuum.core.problem.TimeOptions.Scheme;
import dev.residuum.core.time.Integrator;
import dev.residuum.core.time.RightSide;

/**
 * The Runge–Kutta–Chebyshev method of second order (Sommeijer, Shampine and Verwer, 1998). With s stages it is stable for
 * real eigenvalues down to −0.653 s² / Δt, so the work of diffusion grows only with the root of its stiffness.
 */
public final class Rkc implements Integrator {
    private static final double DAMPING = 2.0 / 13;
    private static final double REACH = 0.65;

    /** Rounding grows with the square of the stages. */
    private static final int MOST_STAGES = 1000;

    private final RightSide rightSide;
    private final Stiffness stiffness;
    private final Workspace work;
    private final RightSide.Stage first;
    private final RightSide.Stage recur;
    private final RightSide.Stage estimate;

    /** Whether the rate at the start is known from the step before. */
    private boolean started;

    private double stiffening = 1;

    public Rkc(RightSide rightSide, Stiffness stiffness, Workspace work) {
        this.rightSide = rightSide;
        this.stiffness = stiffness;
        this.work = work;
        first = rightSide.pointwise(
                (rate, vector, number) -> vector.apply(0).plus(number.apply(0).times(vector.apply(1))));
        // Yⱼ = u + μ (Yⱼ₋₁ − u) + ν (Yⱼ₋₂ − u) + μ̃ Δt F(Yⱼ₋₁) + γ̃ Δt F(u)
        recur = rightSide.stage((rate, vector, number) -> {
            Expr u = vector.apply(2);
            return u.plus(number.apply(2)
                    .times(rate)
                    .plus(number.apply(3).times(vector.apply(3)))
                    .plus(number.apply(0).times(vector.apply(0).minus(u)))
                    .plus(number.apply(1).times(vector.apply(1).minus(u))));
        });
        // 4/5 of what the step lacks of the trapezoidal rule.
        estimate = rightSide.pointwise((rate, vector, number) -> vector.apply(0)
                .minus(vector.apply(1))
                .plus(number.apply(0).times(vector.apply(2).plus(vector.apply(3))))
                .times(0.8));
    }

    @Override
    public Scheme name() {
        return Scheme.RKC;
    }

    @Override
    public void survey(double time, double[] u, boolean troubled) {
        stiffness.survey(time, u, troubled);
    }

    @Override
    public double limit() {
        return REACH * (MOST_STAGES * MOST_STAGES - 1) / stiffness.radius();
    }

    @Override
    public boolean suits() {
        return stiffness.isReal();
    }

    @Override
    public void stiffen(double factor) {
        stiffening = factor;
    }

    private int stages(double dt) {
        return (int) Math.min(
                MOST_STAGES, Math.max(2, Math.ceil(Math.sqrt(1 + dt * stiffening * stiffness.radius() / REACH))));
    }

    @Override
    public double nanos(double dt) {
        return (1.2 * stages(dt) + 1.5) * rightSide.nanos();
    }

    @Override
    public void step(double time, double dt, double[] u, double[] next, double[] error, double[] allowed) {
        int s = stages(dt);
        double w0 = 1 + DAMPING / (s * s);
        Chebyshev t = Chebyshev.at(w0, s);
        double w1 = t.slope[s] / t.curvature[s];
        double[] rate = work.rates(0);
        if (!started) {
            rightSide.evaluate(time, u, rate);
            started = true;
        }
        // Stage j lies in the vector of (s − j) mod 3, so the last is the result.
        double[][] stages = {next, work.state(0, u), work.state(1, u)};
        first.run(time, new double[] {t.weight(1) * w1 * dt}, stages[(s - 1) % 3], u, rate);
        for (int j = 2; j <= s; j++) {
            double ratio = 2 * t.weight(j) / t.weight(j - 1);
            double[] numbers = {
                ratio * w0,
                -t.weight(j) / t.weight(j - 2),
                ratio * w1 * dt,
                (t.weight(j - 1) * t.value[j - 1] - 1) * ratio * w1 * dt
            };
            recur.run(
                    time + dt * w1 * t.weight(j - 1) * t.slope[j - 1],
                    numbers,
                    stages[(s - j) % 3],
                    stages[(s - j + 1) % 3],
                    j == 2 ? u : stages[(s - j + 2) % 3],
                    u,
                    rate);
        }
        rightSide.evaluate(time + dt, next, work.rates(1));
        estimate.run(time, new double[] {dt / 2}, error, u, next, rate, work.rates(1));
    }

    @Override
    public void accept() {
        work.exchangeRates(0, 1);
    }

    @Override
    public void reset() {
        started = false;
    }

    @Override
    public void exchange(Archive archive) {
        stiffness.exchange(archive);
        started = archive.flag(started);
        if (started) {
            archive.vector(work.rates(0));
        }
    }

    /** Chebyshev's polynomials at one point, by degree. */
    private record Chebyshev(double[] value, double[] slope, double[] curvature) {
        static Chebyshev at(double x, int degree) {
            Chebyshev t = new Chebyshev(new double[degree + 1], new double[degree + 1], new double[degree + 1]);
            t.value[0] = 1;
            t.value[1] = x;
            t.slope[1] = 1;
            for (int j = 2; j <= degree; j++) {
                t.value[j] = 2 * x * t.value[j - 1] - t.value[j - 2];
                t.slope[j] = 2 * x * t.slope[j - 1] - t.slope[j - 2] + 2 * t.value[j - 1];
                t.curvature[j] = 2 * x * t.curvature[j - 1] - t.curvature[j - 2] + 4 * t.slope[j - 1];
            }
            return t;
        }

        /** bⱼ, which makes every stage from the second on of second order. */
        double weight(int j) {
            int degree = Math.max(2, j);
            return curvature[degree] / (slope[degree] * slope[degree]);
        }
    }
}
