package dev.residuum.core.time.explicit;

import dev.residuum.core.kernel.Archive;
import dev.residuum.core.problem.TimeOptions.Scheme;
import dev.residuum.core.time.Integrator;
import dev.residuum.core.time.RightSide;

/**
 * Kraaijevanger's four-stage method of third order (1991), with its embedded one of second. It is made of Euler steps of
 * half the length, and so makes no new extrema where those do not.
 */
public final class Ssprk43 implements Integrator {
    /** How far its region of stability reaches along the negative real axis, and in every direction to the left. */
    private static final double REAL_REACH = 5.14;

    private static final double LEAST_REACH = 2.15;

    /** The estimate is the embedded method's error, and the step that is kept is an order better. */
    private static final double SHARE = 0.125;

    private final RightSide rightSide;
    private final Stiffness stiffness;
    private final Workspace work;
    private final RightSide.Stage euler;
    private final RightSide.Stage average;
    private final RightSide.Stage estimate;

    public Ssprk43(RightSide rightSide, Stiffness stiffness, Workspace work) {
        this.rightSide = rightSide;
        this.stiffness = stiffness;
        this.work = work;
        euler = rightSide.stage(
                (rate, vector, number) -> vector.apply(0).plus(number.apply(0).times(rate)));
        average = rightSide.pointwise((rate, vector, number) ->
                vector.apply(0).plus(vector.apply(1).minus(vector.apply(0)).times(1.0 / 3)));
        estimate = rightSide.pointwise((rate, vector, number) -> vector.apply(1)
                .minus(vector.apply(0))
                .minus(vector.apply(2).minus(vector.apply(0)).times(2.0 / 3))
                .times(SHARE));
    }

    @Override
    public Scheme name() {
        return Scheme.SSPRK43;
    }

    @Override
    public void survey(double time, double[] u, boolean troubled) {
        stiffness.survey(time, u, troubled);
    }

    @Override
    public double limit() {
        return (stiffness.isReal() ? REAL_REACH : LEAST_REACH) / stiffness.radius();
    }

    @Override
    public double nanos(double dt) {
        return 5.5 * rightSide.nanos();
    }

    @Override
    public void step(double time, double dt, double[] u, double[] next, double[] error, double[] allowed) {
        double[] half = {dt / 2};
        double[] first = work.state(0, u);
        double[] second = work.state(1, u);
        euler.run(time, half, first, u);
        euler.run(time + dt / 2, half, second, first);
        euler.run(time + dt, half, first, second);
        average.run(time, half, second, u, first);
        euler.run(time + dt / 2, half, next, second);
        estimate.run(time, half, error, u, next, first);
        rightSide.complete(time + dt, next);
    }

    @Override
    public void accept() {}

    @Override
    public void reset() {}

    @Override
    public void exchange(Archive archive) {
        stiffness.exchange(archive);
    }
}
