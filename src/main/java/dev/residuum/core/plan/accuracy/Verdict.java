package dev.residuum.core.plan.accuracy;

/**
 * The estimated error of a field or a number, and its parts; NaN if the runs tell none.
 *
 * @param observed the order in space, of which {@code order} is what was believed
 * @param mean whether it is the mean error, since the field has a jump
 * @param asymptotic whether the runs behave as theory has it, so that finer ones would add nothing
 * @param scale what a tolerance is a part of
 */
record Verdict(
        double error,
        double space,
        double time,
        double observed,
        double order,
        boolean mean,
        boolean asymptotic,
        double scale) {
    static Verdict none(double scale) {
        return new Verdict(Double.NaN, Double.NaN, Double.NaN, Double.NaN, 1, false, false, scale);
    }

    boolean exists() {
        return Double.isFinite(error);
    }

    double relative() {
        return error == 0 ? 0 : error / scale;
    }
}
