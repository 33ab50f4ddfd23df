package dev.residuum.core.plan;

import static dev.residuum.core.plan.SchemeExclusions.CARRIED_FLUX;
import static dev.residuum.core.plan.SchemeExclusions.CONSTRAINTS;
import static dev.residuum.core.plan.SchemeExclusions.CROSS_DIFFUSION;
import static dev.residuum.core.plan.SchemeExclusions.DEEP_WATER;
import static dev.residuum.core.plan.SchemeExclusions.FEEDBACK;
import static dev.residuum.core.plan.SchemeExclusions.OPEN_COAST;
import static dev.residuum.core.plan.SchemeExclusions.QUADRATIC;
import static dev.residuum.core.plan.SchemeExclusions.SHAPED_WAVE;
import static dev.residuum.core.plan.SchemeExclusions.SUPG;

import dev.residuum.core.discretization.Discretization;
import dev.residuum.core.grid.Domain;
import dev.residuum.core.plan.TimeScheme.Stepping;
import dev.residuum.core.problem.DiscretizationOptions;
import dev.residuum.core.problem.DiscretizationOptions.Convection;
import dev.residuum.core.problem.Equation;
import dev.residuum.core.problem.Problem;
import dev.residuum.core.problem.TimeOptions;
import dev.residuum.core.problem.TimeOptions.Scheme;
import dev.residuum.core.time.Padding;
import dev.residuum.core.time.Stepper;
import dev.residuum.core.time.hyperbolic.ConservationLaw;
import dev.residuum.core.time.hyperbolic.ShallowWater;
import dev.residuum.core.time.hyperbolic.WaveLax;
import dev.residuum.core.time.hyperbolic.WaveLeapfrog;
import dev.residuum.core.time.laws.Laws;
import dev.residuum.core.time.parabolic.Alternating;
import dev.residuum.core.time.parabolic.ForwardEuler;
import dev.residuum.core.time.parabolic.Implicit;
import dev.residuum.core.time.parabolic.StageSolvers;
import dev.residuum.core.time.parabolic.Strang;
import dev.residuum.core.time.parabolic.TaylorGalerkin;
import java.util.List;
import java.util.Objects;
import java.util.function.BiFunction;
import java.util.stream.Stream;

/** Every time scheme, with what it cannot do, its memory and how it is made. The first of each kind of equation is what {@code auto} means. */
public final class SchemeCatalogue {
    private static final String UNDAMPED = "is second order and does not damp waves";

    private static final List<TimeScheme> SCHEMES = List.of(
            new TimeScheme(
                    Scheme.TR_BDF2,
                    Equation.Type.DIFFUSION,
                    "is second order, stable at any step, and does not ring on rough data",
                    Stepping.IMPLICIT,
                    List.of(),
                    (p, t) -> 64 + 2 * control(p) + newton(p, t) + alternatives(p, t),
                    (p, solvers) -> new Integrators(p).stepper(Scheme.TR_BDF2, solvers)),
            ofRates(Scheme.SSPRK43, "is third order, and cheapest where nothing is stiff", Stepping.EXPLICIT),
            ofRates(
                    Scheme.RKC,
                    "is second order, and takes long steps of diffusion without solving anything",
                    Stepping.STABILIZED),
            ofRates(Scheme.ETDRK4, "is fourth order, and exact for a constant linear part", Stepping.STABILIZED),
            implicit(Scheme.BACKWARD_EULER, "is first order and damps most"),
            implicit(Scheme.CRANK_NICOLSON, UNDAMPED),
            new TimeScheme(
                    Scheme.FTCS,
                    Equation.Type.DIFFUSION,
                    "solves nothing",
                    Stepping.EXPLICIT,
                    List.of(FEEDBACK, SUPG, CONSTRAINTS),
                    (p, t) -> (p.usesUnknowns() ? 112 : 32) + 3 * matrices(t),
                    (p, solvers) -> new ForwardEuler(discretize(p))),
            alternating(Scheme.ADI, "is second order and solves only along lines"),
            alternating(Scheme.LOD, "solves along one axis at a time"),
            split(
                    Scheme.STRANG,
                    "gives reaction, convection and diffusion each its own method",
                    (p, solvers) -> new Strang(discretize(p), solvers, time(p).end())),
            split(
                    Scheme.TAYLOR_GALERKIN,
                    "upwinds by the Taylor term alone",
                    (p, solvers) -> new TaylorGalerkin(discretize(p, centered(p.discretization())), solvers)),
            law(Scheme.MUSCL, "is second order and makes no new extrema at a shock"),
            law(Scheme.FTCS, "is centered, and stable only with diffusion"),
            law(Scheme.LAX, "is first order and needs no Riemann solver"),
            law(Scheme.UPWIND, "is first order and monotone"),
            law(Scheme.UPWIND2, "is second order, without a limiter"),
            law(Scheme.LEAPFROG, UNDAMPED),
            law(Scheme.LAX_WENDROFF, "is second order in one step"),
            law(Scheme.GODUNOV, "solves each Riemann problem exactly"),
            law(Scheme.WENO5, "is fifth order in space where the solution is smooth"),
            new TimeScheme(
                    Scheme.LEAPFROG,
                    Equation.Type.WAVE,
                    UNDAMPED,
                    Stepping.EXPLICIT,
                    List.of(SchemeExclusions.PARTLY_ABSORBING),
                    (p, t) -> padded(p, 40 + 3 * matrices(t)),
                    (p, solvers) -> Padding.of(p)
                            .stepper(whole -> new WaveLeapfrog(
                                    discretize(whole), (Equation.Wave) whole.equation(), Padding.of(p)))),
            new TimeScheme(
                    Scheme.LAX,
                    Equation.Type.WAVE,
                    "damps short waves",
                    Stepping.EXPLICIT,
                    List.of(SHAPED_WAVE, SchemeExclusions.ABSORBING, SchemeExclusions.GENERAL_WAVE),
                    (p, t) -> 100 + 3 * matrices(t),
                    (p, solvers) -> new WaveLax(discretize(p), (Equation.Wave) p.equation())),
            new TimeScheme(
                    Scheme.STAGGERED,
                    Equation.Type.SHALLOW_WATER,
                    UNDAMPED,
                    Stepping.EXPLICIT,
                    List.of(
                            DEEP_WATER,
                            OPEN_COAST,
                            SchemeExclusions.PARTLY_ABSORBING,
                            SchemeExclusions.NONLINEAR_WATER),
                    (p, t) -> padded(p, p.usesTime() ? 160 : 130),
                    (p, solvers) -> Padding.of(p)
                            .stepper(whole -> new ShallowWater(
                                    whole.grid(), (Equation.ShallowWater) whole.equation(), Padding.of(p)))),
            flood(Scheme.MUSCL, "is second order, keeps still water still, and lets the shore move"),
            flood(Scheme.UPWIND, "is first order"));

    private SchemeCatalogue() {}

    static Stream<TimeScheme> of(Equation.Type equation) {
        return SCHEMES.stream()
                .filter(scheme -> scheme.equation() == (equation.diffuses() ? Equation.Type.DIFFUSION : equation));
    }

    public static TimeScheme of(Problem problem) {
        Scheme asked = time(problem).scheme() == Scheme.AUTO && Laws.take(problem)
                ? Scheme.MUSCL
                : time(problem).scheme();
        return of(problem.equation().type())
                .filter(scheme -> asked == Scheme.AUTO || scheme.name() == asked)
                .findFirst()
                .orElseThrow();
    }

    private static TimeScheme implicit(Scheme name, String merit) {
        return new TimeScheme(
                name,
                Equation.Type.DIFFUSION,
                merit,
                Stepping.IMPLICIT,
                List.of(),
                (p, t) -> 64 + control(p) + newton(p, t),
                (p, solvers) -> new Implicit(discretize(p), name, solvers));
    }

    private static TimeScheme ofRates(Scheme name, String merit, Stepping stepping) {
        boolean exponential = name == Scheme.ETDRK4;
        return new TimeScheme(
                name,
                Equation.Type.DIFFUSION,
                merit,
                stepping,
                Stream.concat(
                                SchemeExclusions.OF_RATES.stream(),
                                Stream.of(SchemeExclusions.UNEVEN).filter(any -> exponential))
                        .toList(),
                (p, t) -> new Integrators(p).explicitBytes(t, exponential),
                (p, solvers) -> new Integrators(p).stepper(name, solvers));
    }

    /** The bytes of the schemes that {@code auto} may change to. */
    private static double alternatives(Problem problem, Traits traits) {
        Integrators integrators = new Integrators(problem);
        return integrators.chooses() ? integrators.explicitBytes(traits, integrators.triesExponential()) : 0;
    }

    private static TimeScheme alternating(Scheme name, String merit) {
        return new TimeScheme(
                name,
                Equation.Type.DIFFUSION,
                merit,
                Stepping.LINE_IMPLICIT,
                List.of(FEEDBACK, SUPG, QUADRATIC, CONSTRAINTS, CROSS_DIFFUSION),
                (p, t) -> control(p)
                        + 48
                        + 16 * t.dimensions()
                        + (p.usesUnknowns() || p.usesTime() ? 48 + 48 * t.dimensions() : 0)
                        + (4 + control(p) / 16) * matrices(t),
                (p, solvers) -> new Alternating(discretize(p), name == Scheme.LOD));
    }

    private static TimeScheme split(Scheme name, String merit, BiFunction<Problem, StageSolvers, Stepper> factory) {
        return new TimeScheme(
                name,
                Equation.Type.DIFFUSION,
                merit,
                Stepping.PARTLY_IMPLICIT,
                List.of(FEEDBACK, SUPG, CONSTRAINTS, CARRIED_FLUX),
                (p, t) -> control(p) + 100 + 3 * matrices(t) + newton(p, t),
                factory);
    }

    private static TimeScheme law(Scheme name, String merit) {
        List<TimeScheme.Exclusion> exclusions = switch (name) {
            case LAX, LAX_WENDROFF, LEAPFROG -> List.of(SchemeExclusions.SYSTEM, SchemeExclusions.CENTERED_ON_EDGE);
            case MUSCL, UPWIND, WENO5 -> List.of(SchemeExclusions.ADDED_VISCOSITY);
            default -> List.of(SchemeExclusions.SYSTEM);
        };
        return new TimeScheme(
                name,
                Equation.Type.CONSERVATION_LAW,
                merit,
                Stepping.EXPLICIT,
                exclusions,
                (p, t) -> Laws.take(p)
                        ? padded(p, Laws.bytes(p, name))
                        : (p.grid().inside() == null ? 120 : 260) + 2 * matrices(t),
                (p, solvers) -> Laws.take(p) ? finiteVolumes(p, name) : scalarLaw(p, name));
    }

    private static Stepper scalarLaw(Problem problem, Scheme name) {
        Equation.ConservationLaw law = (Equation.ConservationLaw) problem.equation();
        return new ConservationLaw(
                new Discretization(new Domain(problem.grid()), law.fields(), problem.discretization(), 0, law.flux()),
                law.flux(),
                name,
                time(problem));
    }

    private static Stepper finiteVolumes(Problem problem, Scheme name) {
        return Padding.of(problem).stepper(whole -> Laws.stepper(whole, name));
    }

    private static TimeScheme flood(Scheme name, String merit) {
        return new TimeScheme(
                name,
                Equation.Type.SHALLOW_WATER,
                merit,
                Stepping.EXPLICIT,
                List.of(
                        DEEP_WATER,
                        OPEN_COAST,
                        SchemeExclusions.LINEAR_WATER,
                        SchemeExclusions.ADDED_VISCOSITY,
                        SchemeExclusions.PARTLY_ABSORBING),
                (p, t) -> padded(p, Laws.bytes(p, name)),
                (p, solvers) -> finiteVolumes(p, name));
    }

    /** A node of an absorbing layer has a scheme's bytes, and those of its memories and coefficients. */
    private static double padded(Problem problem, double bytes) {
        return bytes + (Padding.of(problem).enlargement() - 1) * (bytes + 160);
    }

    private static double matrices(Traits traits) {
        return traits.constant() ? 0 : 8 * traits.entries();
    }

    /** Error control keeps four more vectors. */
    private static double control(Problem problem) {
        return time(problem).step() == null ? 32 : 0;
    }

    private static double newton(Problem problem, Traits traits) {
        return problem.usesUnknowns() ? 104 + matrices(traits) : 0;
    }

    private static TimeOptions time(Problem problem) {
        return Objects.requireNonNull(problem.time());
    }

    private static DiscretizationOptions centered(DiscretizationOptions options) {
        return options.convection() == Convection.AUTO ? options.with(Convection.CENTERED) : options;
    }

    private static Discretization discretize(Problem problem) {
        return discretize(problem, problem.discretization());
    }

    private static Discretization discretize(Problem problem, DiscretizationOptions options) {
        return new Discretization(new Domain(problem.grid()), problem.equation().fields(), options, 0);
    }
}
