package dev.residuum.core.time.hyperbolic;

import dev.residuum.core.formula.Expr;
import dev.residuum.core.formula.Op;
import dev.residuum.core.formula.Product;
import dev.residuum.core.formula.Slots;
import dev.residuum.core.grid.PointFormula;
import dev.residuum.core.kernel.Extent;
import java.util.stream.DoubleStream;

/** The states at which a flux turns and inflects, for a flux that has them at the same states in every place. */
final class FluxShape {
    private static final int U = Slots.value(0, Slots.Kind.STATE);
    private static final int LEVELS = 256;
    private static final int HALVINGS = 48;

    /** The ends of a range are left out by this part of it, since a flux often turns just there. */
    private static final double MARGIN = 1e-9;

    private final Expr speed;
    private final Expr profile;
    private final PointFormula slope;
    private final PointFormula curvature;

    FluxShape(Expr flux) {
        speed = flux.derivative(U);
        profile = Product.of(speed, slot -> slot != U).rest();
        slope = new PointFormula(profile);
        curvature = new PointFormula(profile.derivative(U));
    }

    /** Whether the flux is at most quadratic in u, so that it never inflects. */
    boolean isQuadratic() {
        return speed.isAffineIn(slot -> slot == U);
    }

    boolean isKnown() {
        return isQuadratic() || !profile.usesAny(slot -> slot < 3);
    }

    /** The speed of a quadratic flux, as a u + b. */
    Expr affineSpeed() {
        return speed.derivative(U).times(Expr.variable(U)).plus(speed.substitute(U, Expr.ZERO));
    }

    /** The turning point of a quadratic flux, as a formula. */
    Expr vertex() {
        return Expr.call(Op.FINITE, speed.substitute(U, Expr.ZERO).negate().over(speed.derivative(U)));
    }

    double[] turns(double time, Extent range) {
        return roots(slope, time, range);
    }

    double[] inflections(double time, Extent range) {
        return roots(curvature, time, range);
    }

    private static double[] roots(PointFormula formula, double time, Extent range) {
        double[] anywhere = new double[3];
        DoubleStream.Builder roots = DoubleStream.builder();
        double sign = 0;
        double last = range.min();
        for (int level = 0; level <= LEVELS; level++) {
            double u = range.min() + range.range() * (MARGIN + (1 - 2 * MARGIN) * level / LEVELS);
            double here = Math.signum(formula.at(anywhere, time, u));
            if (here * sign < 0) {
                double beyond = u;
                for (int halving = 0; halving < HALVINGS; halving++) {
                    double middle = (last + beyond) / 2;
                    if (sign * formula.at(anywhere, time, middle) > 0) {
                        last = middle;
                    } else {
                        beyond = middle;
                    }
                }
                roots.add(beyond);
            }
            sign = here == 0 ? sign : here;
            last = here == 0 ? last : u;
        }
        return roots.build().toArray();
    }
}
