package dev.residuum.core.time.laws;

import dev.residuum.core.discretization.Limiters;
import dev.residuum.core.formula.Expr;
import dev.residuum.core.formula.Op;
import dev.residuum.core.grid.Axis;
import dev.residuum.core.grid.Side;
import dev.residuum.core.grid.StencilInputs;
import dev.residuum.core.problem.Boundary;
import dev.residuum.core.problem.TimeOptions;
import dev.residuum.core.problem.TimeOptions.Scheme;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/**
 * The values on the two sides of a face, from those at the nodes around it: constant, by limited slopes, or by WENO.
 *
 * @param leaning boundaries whose zero values mark the walls that the fields lean on, as a pressure does under gravity
 */
record Reconstruction(Cells cells, Scheme scheme, TimeOptions.Limiter limiter, List<Boundary> leaning) {
    /** The values just before and just after a face. */
    record Pair(Expr left, Expr right) {
        Expr jump() {
            return right.minus(left);
        }

        Expr mean() {
            return left.plus(right).times(0.5);
        }
    }

    /** A field of one of the vectors, and the boundary whose Dirichlet conditions give its value. */
    record Quantity(int vector, int field, Boundary given) {}

    /** Keeps a quotient of zeros finite, and is far below any value that matters. */
    static final Expr TINY = Expr.constant(1e-150);

    /** The values of some quantities on the two sides of the face after each node. */
    List<Pair> at(int axis, List<Quantity> quantities, Expr trust) {
        StencilInputs.Intermediate slopes = cells.inputs.intermediate(
                quantities.stream().map(quantity -> halfSlope(axis, quantity)).toList());
        return IntStream.range(0, quantities.size())
                .mapToObj(index -> {
                    Quantity quantity = quantities.get(index);
                    IntFunction<Expr> rise = face -> rise(axis, quantity, face);
                    Expr own = rise.apply(0);
                    Expr before = slopes.at(index, axis, 0);
                    Expr after = slopes.at(index, axis, 1).times(cells.scale(axis, 1));
                    Expr left =
                            before.plus(leans(axis, -1, quantity).times(Expr.call(Op.MINMOD, after, own.times(0.5))));
                    Expr right = after.plus(
                                    leans(axis, 1, quantity).times(Expr.call(Op.MINMOD, before, own.times(0.5))))
                            .plus(own.times(isHeld(quantity.given, axis, 1).times(0.5)));
                    if (scheme == Scheme.WENO5) {
                        left = Expr.ZERO.ifBelow(
                                cells.roomy(axis), weno(rise.apply(-2), rise.apply(-1), own, rise.apply(1)), left);
                        right = Expr.ZERO.ifBelow(
                                cells.roomy(axis), weno(rise.apply(2), rise.apply(1), own, rise.apply(-1)), right);
                    }
                    Expr used = scheme == Scheme.UPWIND ? Expr.ZERO : trust;
                    return new Pair(
                            value(axis, quantity, 0).plus(used.times(left)),
                            value(axis, quantity, 1).minus(used.times(right)));
                })
                .toList();
    }

    private Expr value(int axis, Quantity quantity, int steps) {
        return cells.at(quantity.vector, quantity.field, axis, steps);
    }

    private Expr rise(int axis, Quantity quantity, int face) {
        return value(axis, quantity, face + 1).minus(value(axis, quantity, face));
    }

    /**
     * The limited rise from a node to the face after it. A node on a side has one neighbour. Its slope is zero, unless its
     * value is given: then it is the slope to that neighbour.
     */
    private Expr halfSlope(int axis, Quantity quantity) {
        Expr own = rise(axis, quantity, 0);
        return Limiters.half(
                limiter,
                rise(axis, quantity, -1).times(cells.scale(axis, -1)).plus(own.times(isHeld(quantity.given, axis, -1))),
                own);
    }

    /** 1 at the faces next to the nodes that one end of an axis holds. */
    private Expr isHeld(Boundary given, int axis, int outward) {
        return atEnd(axis, outward, given.holds(Side.of(axis, outward), value -> true));
    }

    /** 1 at the faces next to an interface, or to a wall at which a force gives a free quantity a slope. The node there takes its neighbour's. */
    private Expr leans(int axis, int outward, Quantity quantity) {
        Side side = Side.of(axis, outward);
        Expr wall = leaning.stream()
                .map(boundary -> boundary.holds(side, Expr::isZero))
                .reduce(Expr.ZERO, Expr::greater);
        return atEnd(axis, outward, wall.times(Expr.ONE.minus(quantity.given.holds(side, value -> true))))
                .plus(cells.besideInterface(axis, outward));
    }

    /** A formula of a side at the faces next to it, and 0 at all others. */
    private Expr atEnd(int axis, int outward, Expr formula) {
        Axis along = cells.grid.axis(axis);
        Expr place = Expr.variable(axis);
        Expr next = outward < 0
                ? Expr.call(Op.LESS, place, Expr.constant(along.face(0)))
                : Expr.call(Op.LESS, Expr.constant(along.face(along.size() - 3)), place);
        return cells.placement()
                .atNode(formula.substitute(axis, Expr.constant(outward < 0 ? along.from() : along.to()))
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
