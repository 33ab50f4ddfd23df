package dev.residuum.core.plan;

import static java.util.Objects.requireNonNull;

import dev.residuum.core.discretization.Discretization;
import dev.residuum.core.formula.Names;
import dev.residuum.core.grid.Domain;
import dev.residuum.core.grid.Side;
import dev.residuum.core.problem.Condition;
import dev.residuum.core.problem.DiscretizationOptions;
import dev.residuum.core.problem.DiscretizationOptions.Convection;
import dev.residuum.core.problem.Equation;
import dev.residuum.core.problem.Fault;
import dev.residuum.core.problem.Problem;
import dev.residuum.core.problem.TimeOptions.Scheme;
import dev.residuum.core.time.Stepper;
import dev.residuum.core.time.hyperbolic.ConservationLaw;
import dev.residuum.core.time.hyperbolic.ShallowWater;
import dev.residuum.core.time.hyperbolic.WaveLax;
import dev.residuum.core.time.hyperbolic.WaveLeapfrog;
import dev.residuum.core.time.parabolic.Alternating;
import dev.residuum.core.time.parabolic.ForwardEuler;
import dev.residuum.core.time.parabolic.Implicit;
import dev.residuum.core.time.parabolic.StageSolvers;
import dev.residuum.core.time.parabolic.Strang;
import dev.residuum.core.time.parabolic.TaylorGalerkin;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;

/** The time schemes: which one {@code auto} means, what each cannot do, its memory, and how it is made. */
final class Schemes {
    private Schemes() {}

    static Scheme of(Problem problem) {
        Scheme asked = requireNonNull(problem.time()).scheme();
        return asked != Scheme.AUTO
                ? asked
                : switch (problem.equation().type()) {
                    case CONSERVATION_LAW -> Scheme.MUSCL;
                    case WAVE -> Scheme.LEAPFROG;
                    case SHALLOW_WATER -> Scheme.STAGGERED;
                    default -> Scheme.TR_BDF2;
                };
    }

    static String why(Problem problem) {
        return requireNonNull(problem.time()).scheme() != Scheme.AUTO
                ? "The scheme was asked for."
                : switch (of(problem)) {
                    case MUSCL -> "'muscl' is second order and makes no new extrema at a shock.";
                    case TR_BDF2 -> "'tr-bdf2' is second order, stable at any step, and does not ring on rough data.";
                    default -> "'" + Names.of(of(problem)) + "' is second order and does not damp waves.";
                };
    }

    /** Whether the scheme has stages for the linear and nonlinear methods to solve. */
    static boolean solves(Scheme scheme) {
        return EnumSet.of(
                        Scheme.BACKWARD_EULER,
                        Scheme.CRANK_NICOLSON,
                        Scheme.TR_BDF2,
                        Scheme.STRANG,
                        Scheme.TAYLOR_GALERKIN)
                .contains(scheme);
    }

    static boolean hasLimit(Scheme scheme) {
        return !EnumSet.range(Scheme.BACKWARD_EULER, Scheme.LOD).contains(scheme);
    }

    static List<Fault> faults(Problem problem) {
        Scheme scheme = of(problem);
        Equation equation = problem.equation();
        List<Fault> faults = new ArrayList<>();
        String name = "'" + Names.of(scheme) + "' is not offered with ";
        if (!EnumSet.range(Scheme.BACKWARD_EULER, Scheme.TR_BDF2).contains(scheme)
                && equation instanceof Equation.Diffusion) {
            if (equation.fields().stream()
                    .flatMap(field -> field.boundary().pieces())
                    .anyMatch(piece -> piece.condition() instanceof Condition.Dirichlet held
                            && held.value().usesUnknowns())) {
                faults.add(new Fault(
                        "/time/scheme", name + "a Dirichlet value that depends on the unknowns. Use 'tr-bdf2'."));
            }
            if (problem.discretization().convection() == Convection.SUPG) {
                faults.add(new Fault(
                        "/time/scheme", name + "'supg', which weights the time derivative too. Use 'tr-bdf2'."));
            }
            if (problem.discretization().degree() == 2 && !hasLimit(scheme)) {
                faults.add(new Fault(
                        "/time/scheme",
                        name + "elements of degree 2, whose lines are not tridiagonal. Use 'tr-bdf2'."));
            }
        }
        if (problem.grid().inside() != null && (equation instanceof Equation.ConservationLaw || scheme == Scheme.LAX)) {
            faults.add(
                    new Fault(
                            "/grid/inside",
                            scheme == Scheme.LAX && equation instanceof Equation.Wave
                                    ? name + "grid.inside. Use 'leapfrog'."
                                    : "A conservation law is not offered with grid.inside. Use the whole box, or a 'diffusion' equation with a velocity."));
        }
        if (equation instanceof Equation.ShallowWater water) {
            if (problem.grid().dimensions() == 3) {
                faults.add(new Fault(
                        "/grid/z", "Shallow water has one or two axes, since its depth is averaged out. Remove z."));
            }
            if (water.field().boundary().on(Side.EDGE).stream()
                    .anyMatch(piece -> !(piece.condition() instanceof Condition.Wall))) {
                faults.add(new Fault("/boundary/edge", "In shallow water the edge is a coast. Make it a 'wall'."));
            }
        }
        return faults;
    }

    /** Bytes for each unknown, besides those of the linear method. */
    static double bytes(Problem problem, Traits traits) {
        double matrices = traits.constant() ? 0 : 8 * traits.entries();
        double control = requireNonNull(problem.time()).step() == null
                        && problem.equation() instanceof Equation.Diffusion
                        && of(problem) != Scheme.FTCS
                ? 32
                : 0;
        return control
                + switch (problem.equation().type()) {
                    case SHALLOW_WATER -> 130;
                    case CONSERVATION_LAW -> 120 + 2 * matrices;
                    case WAVE -> (of(problem) == Scheme.LAX ? 100 : 40) + 3 * matrices;
                    default ->
                        switch (of(problem)) {
                            case FTCS -> (problem.usesUnknowns() ? 112 : 32) + 3 * matrices;
                            case ADI, LOD ->
                                48
                                        + 16 * traits.dimensions()
                                        + (problem.usesUnknowns() || problem.usesTime()
                                                ? 48 + 48 * traits.dimensions()
                                                : 0)
                                        + (4 + control / 16) * matrices;
                            default ->
                                (hasLimit(of(problem)) ? 100 + 3 * matrices : 48)
                                        + (problem.usesUnknowns() ? 104 + matrices : 0);
                        };
                };
    }

    static Stepper make(Problem problem, StageSolvers solvers) {
        Scheme scheme = of(problem);
        if (problem.equation() instanceof Equation.ShallowWater water) {
            return new ShallowWater(problem.grid(), water);
        }
        DiscretizationOptions options = problem.discretization();
        // The Taylor term is that scheme's own upwinding.
        boolean centered = scheme == Scheme.TAYLOR_GALERKIN && options.convection() == Convection.AUTO;
        Discretization whole = new Discretization(
                new Domain(problem.grid()),
                problem.equation().fields(),
                centered ? options.with(Convection.CENTERED) : options,
                0);
        if (problem.equation() instanceof Equation.Wave wave) {
            return scheme == Scheme.LAX ? new WaveLax(whole, wave) : new WaveLeapfrog(whole, wave);
        }
        if (problem.equation() instanceof Equation.ConservationLaw law) {
            return new ConservationLaw(whole, law.flux(), scheme, requireNonNull(problem.time()));
        }
        return switch (scheme) {
            case FTCS -> new ForwardEuler(whole);
            case ADI, LOD -> new Alternating(whole, scheme == Scheme.LOD);
            case STRANG ->
                new Strang(whole, solvers, requireNonNull(problem.time()).end());
            case TAYLOR_GALERKIN -> new TaylorGalerkin(whole, solvers);
            default -> new Implicit(whole, scheme, solvers);
        };
    }
}
