package dev.residuum.core.discretization;

import dev.residuum.core.formula.Expr;
import dev.residuum.core.formula.Op;
import dev.residuum.core.formula.Slots;
import dev.residuum.core.formula.Slots.Kind;
import dev.residuum.core.grid.Coordinates;
import dev.residuum.core.grid.Grid;
import dev.residuum.core.problem.DiscretizationOptions;
import dev.residuum.core.problem.DiscretizationOptions.Convection;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;

/**
 * The terms of one field within the domain. Differences sample transport on the faces between nodes and the rest on the
 * nodes; elements sample at Gauss points.
 */
final class InteriorTerms {
    private final Coefficients c;
    private final DiscretizationOptions options;
    private final Coordinates coordinates;
    private final List<Term> terms = new ArrayList<>();

    private InteriorTerms(Coefficients coefficients, DiscretizationOptions options, Coordinates coordinates) {
        this.coordinates = coordinates;
        this.c = coefficients;
        this.options = options;
    }

    /** The groups are expressions that are evaluated at the nodes, and are then read as further fields. */
    static List<Term> of(
            Coefficients coefficients, Quadrature quadrature, DiscretizationOptions options, Grid grid, Groups groups) {
        InteriorTerms interior = new InteriorTerms(coefficients, options, grid.coordinates());
        boolean masked = grid.inside() != null;
        // Artificial diffusion is monotone only if transport is integrated along the elements' edges.
        boolean onEdges = !options.elements()
                || (options.convection() != Convection.CENTERED && options.convection() != Convection.SUPG);
        if (!options.elements() || masked) {
            interior.pointwise(options.elements() ? quadrature.rim(quadrature.nodes()) : quadrature.nodes());
        }
        for (int axis = 0; axis < coefficients.axes && (onEdges || masked); axis++) {
            QuadraturePoints faces = onEdges ? quadrature.faces(axis) : quadrature.rim(quadrature.faces(axis));
            interior.differences(faces, faces.rules[axis], axis, groups);
        }
        for (QuadraturePoints sites : options.elements() ? quadrature.elements() : List.<QuadraturePoints>of()) {
            interior.pointwise(sites);
            for (int axis = 0; axis < coefficients.axes && !onEdges; axis++) {
                interior.transport(coefficients.between(sites.rules[axis], axis, true), sites, axis, groups);
            }
            if (options.convection() == Convection.SUPG) {
                interior.stabilize(sites);
            }
        }
        return interior.terms;
    }

    /** The terms of the ghosts and of the faces that the edge cuts short, which are those of differences whatever the method. A ghost has no groups. */
    static List<Term> ofCutCells(
            Coefficients coefficients, Quadrature quadrature, DiscretizationOptions options, Grid grid) {
        Groups groups = new Groups(0, false);
        InteriorTerms interior = new InteriorTerms(coefficients, options, grid.coordinates());
        if (!quadrature.cells.cut().isEmpty()) {
            interior.pointwise(quadrature.ghosts());
            for (int axis = 0; axis < coefficients.axes; axis++) {
                interior.differences(quadrature.cutFaces(axis), AxisQuadrature.faces(grid, axis), axis, groups);
            }
        }
        return interior.terms;
    }

    private void differences(QuadraturePoints faces, AxisQuadrature rule, int axis, Groups groups) {
        Coefficients between = c.between(rule, axis, false);
        transport(between, faces, axis, groups);
        flux(
                Role.CONVECTION,
                faces,
                axis,
                between.artificial(axis, options.convection()).times(c.slope(axis)));
    }

    private void pointwise(QuadraturePoints sites) {
        terms.add(Term.of(
                c.field,
                Role.STORAGE,
                sites,
                c.storage().plus(c.coupling.storage().expr()),
                null,
                -1));
        terms.add(Term.of(c.field, Role.REACTION, sites, c.reaction.times(c.u), null, -1));
        terms.add(Term.of(c.field, Role.SOURCE, sites, c.source.negate(), null, -1));
    }

    private void transport(Coefficients between, QuadraturePoints sites, int axis, Groups groups) {
        Expr velocity = between.velocity.get(axis);
        flux(
                Role.DIFFUSION,
                sites,
                axis,
                between.diffusivity.get(axis).times(c.slope(axis)).plus(c.cross(axis)));
        flux(Role.CONVECTION, sites, axis, c.carried(axis).negate());
        terms.add(Term.of(
                c.field,
                Role.CONVECTION,
                sites,
                groups.convection(c.field, velocity, axis).orElse(velocity.times(c.slope(axis))),
                null,
                axis));
        flux(
                Role.STREAMLINE,
                sites,
                axis,
                Expr.variable(Slots.STEP)
                        .times(0.5)
                        .times(velocity)
                        .times(c.transport())
                        .over(c.capacity));
    }

    private void flux(Role role, QuadraturePoints sites, int axis, Expr flux) {
        terms.add(Term.flux(c.field, role, sites, axis, flux));
    }

    /** Brooks and Hughes' SUPG: the whole residual, weighted by τ velocity·∇φ, with the τ that is nodally exact in 1D. */
    private void stabilize(QuadraturePoints sites) {
        Expr speedSquared = c.sum(d -> c.velocity.get(d).times(c.velocity.get(d)));
        Expr tau = Expr.call(
                Op.FINITE, c.sum(d -> c.artificial(d, Convection.SUPG)).over(speedSquared));
        Expr residual = c.storage().plus(c.transport()).minus(c.sum(this::diffusion));
        for (int axis = 0; axis < c.axes; axis++) {
            flux(Role.CONVECTION, sites, axis, tau.times(c.velocity.get(axis)).times(residual));
            if (options.discontinuityCapturing()) {
                flux(
                        Role.CONVECTION,
                        sites,
                        axis,
                        capturing(tau, Coefficients.frozen(residual)).times(c.slope(axis)));
            }
        }
    }

    /** What an axis adds to ∇·(diffusivity ∇u) within an element. Along a radius the area grows too. */
    private Expr diffusion(int axis) {
        Expr k = c.diffusivity.get(axis);
        IntFunction<Expr> curvature = field ->
                options.degree() == 1 ? Expr.ZERO : Expr.variable(Slots.derivative(field, Kind.CURVATURE, axis));
        Expr change = k.slots()
                .filter(Slots::isField)
                .mapToObj(slot -> k.derivative(slot)
                        .times(
                                Slots.axis(slot) < 0
                                        ? Expr.variable(Slots.derivative(Slots.field(slot), Kind.STATE, axis))
                                        : Slots.axis(slot) == axis ? curvature.apply(Slots.field(slot)) : Expr.ZERO))
                .reduce(k.derivative(axis), Expr::plus);
        int power = switch (axis == 0 ? coordinates : Coordinates.CARTESIAN) {
            case CARTESIAN -> 0;
            case CYLINDRICAL -> 1;
            case SPHERICAL -> 2;
        };
        return change.plus(k.times(power).over(Expr.variable(0)))
                .times(c.slope(axis))
                .plus(k.times(curvature.apply(c.field)));
    }

    /** Hughes, Mallet and Mizukami's diffusivity along ∇u: the optimum for the speed |residual| / |∇u|, less SUPG's share. */
    private Expr capturing(Expr tau, Expr residual) {
        Expr steepness =
                Expr.call(Op.SQRT, Coefficients.frozen(c.sum(d -> c.slope(d).times(c.slope(d)))));
        Expr speed = Expr.call(Op.FINITE, Expr.call(Op.ABS, residual).over(steepness));
        Expr length = c.sum(d -> Expr.variable(Slots.length(d))).times(1.0 / c.axes);
        Expr wanted = Coefficients.optimal(
                speed.times(length).times(0.5), c.sum(c.diffusivity::get).times(1.0 / c.axes));
        return Expr.call(Op.MAX, wanted.minus(tau.times(speed).times(speed)), Expr.ZERO);
    }
}
