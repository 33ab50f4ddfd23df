package dev.residuum.core.time.laws;

import dev.residuum.core.discretization.Limiters;
import dev.residuum.core.formula.Expr;
import dev.residuum.core.formula.Op;
import dev.residuum.core.grid.Axis;
import dev.residuum.core.grid.Side;
import dev.residuum.core.problem.Boundary;
import dev.residuum.core.problem.Condition;
import dev.residuum.core.problem.TimeOptions;
import dev.residuum.core.problem.TimeOptions.Scheme;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** The values on the two sides of a face, from those at the nodes around it: constant, by limited slopes, or by WENO. */
record Reconstruction(Cells cells, Scheme scheme, TimeOptions.Limiter limiter) {
    /** The values just before and just after a face. */
    record Pair(Expr left, Expr right) {
        Expr jump() {
            return right.minus(left);
        }

        Expr mean() {
            return left.plus(right).times(0.5);
        }
    }

    /** Keeps a quotient of zeros finite, and is far below any value that matters. */
    static final Expr TINY = Expr.constant(1e-150);

    /**
     * A node on a side has one neighbour. Its slope is zero, unless its value is given: then it is the slope to that neighbour.
     *
     * @param value by the steps from the node before the face
     * @param given whose Dirichlet conditions give the value
     */
    Pair at(int axis, IntFunction<Expr> value, Expr trust, Boundary given) {
        if (scheme == Scheme.UPWIND) {
            return new Pair(value.apply(0), value.apply(1));
        }
        IntFunction<Expr> rise = face -> value.apply(face + 1).minus(value.apply(face));
        Expr own = rise.apply(0);
        Expr left = Limiters.half(
                limiter, rise.apply(-1).times(cells.scale(axis, -1)).plus(own.times(isHeld(given, axis, -1))), own);
        Expr right = Limiters.half(
                limiter, rise.apply(1).times(cells.scale(axis, 1)).plus(own.times(isHeld(given, axis, 1))), own);
        if (scheme == Scheme.WENO5) {
            left = Expr.ZERO.ifBelow(cells.roomy(axis), weno(rise.apply(-2), rise.apply(-1), own, rise.apply(1)), left);
            right = Expr.ZERO.ifBelow(
                    cells.roomy(axis), weno(rise.apply(2), rise.apply(1), own, rise.apply(-1)), right);
        }
        return new Pair(value.apply(0).plus(trust.times(left)), value.apply(1).minus(trust.times(right)));
    }

    /** 1 at the faces next to the nodes that one end of an axis holds. */
    private Expr isHeld(Boundary given, int axis, int outward) {
        Axis along = cells.grid.axis(axis);
        Expr held = given.select(
                Side.of(axis, outward),
                0,
                condition -> condition instanceof Condition.Dirichlet ? Expr.ONE : Expr.ZERO);
        Expr place = Expr.variable(axis);
        Expr next = outward < 0
                ? Expr.call(Op.LESS, place, Expr.constant(along.face(0)))
                : Expr.call(Op.LESS, Expr.constant(along.face(along.size() - 3)), place);
        return cells.atNode(held.substitute(axis, Expr.constant(outward < 0 ? along.from() : along.to()))
                .times(next));
    }

    /**
     * The rise from a node to its face by interpolation of fifth order, with the weights of Borges, Carmona, Costa and Don
     * (2008). The arguments are the differences across four faces, the third of which is that face.
     */
    private static Expr weno(Expr a, Expr b, Expr c, Expr d) {
        Expr[] roughness = {
            roughness(b.minus(a), b.times(3).minus(a)),
            roughness(c.minus(b), b.plus(c)),
            roughness(d.minus(c), c.times(3).minus(d))
        };
        Expr[] candidates = {
            b.times(7).minus(a.times(3)), b.plus(c.times(3)), c.times(5).minus(d)
        };
        double[] ideal = {1, 10, 5};
        Expr spread = roughness[0].minus(roughness[2]).abs();
        Expr floor = spread.times(1e-12).plus(Expr.constant(1e-300));
        Expr sum = Expr.ZERO;
        Expr total = Expr.ZERO;
        for (int k = 0; k < 3; k++) {
            Expr ratio = spread.over(roughness[k].plus(floor));
            Expr weight = Expr.ONE.plus(ratio.times(ratio)).times(ideal[k]);
            sum = sum.plus(weight.times(candidates[k]));
            total = total.plus(weight);
        }
        return sum.over(total.times(8));
    }

    private static Expr roughness(Expr curvature, Expr slope) {
        return curvature.times(curvature).times(13.0 / 3).plus(slope.times(slope));
    }

    /**
     * What makes a difference of fluxes at faces a derivative of fifth order at the node: −h² F″/24 + 7 h⁴ F⁗/5760 (Jiang, Shu
     * and Zhang, 2013). It fades where the fifth difference shows a jump.
     *
     * @param flux at the nodes
     */
    Expr correction(int axis, IntFunction<Expr> flux) {
        IntFunction<Expr> rise = face -> flux.apply(face + 1).minus(flux.apply(face));
        Expr inner = rise.apply(1).minus(rise.apply(-1));
        Expr outer = rise.apply(2).minus(rise.apply(-2));
        Expr fifth = rise.apply(2)
                .plus(rise.apply(-2))
                .minus(rise.apply(1).plus(rise.apply(-1)).times(4))
                .plus(rise.apply(0).times(6));
        Expr variation =
                IntStream.rangeClosed(-2, 2).mapToObj(rise).map(Expr::abs).reduce(TINY, Expr::plus);
        Expr rough = fifth.over(variation).times(20);
        Expr terms = outer.times(19.0 / 3840).minus(inner.times(118.0 / 3840));
        return Expr.ZERO.ifBelow(cells.roomy(axis), terms.over(Expr.ONE.plus(rough.times(rough))), Expr.ZERO);
    }
}
