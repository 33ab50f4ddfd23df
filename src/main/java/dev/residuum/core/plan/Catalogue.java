package dev.residuum.core.plan;

import static dev.residuum.core.plan.Method.Family.DIRECT;
import static dev.residuum.core.plan.Method.Family.KRYLOV;
import static dev.residuum.core.plan.Method.Family.RELAXATION;

import dev.residuum.core.formula.Names;
import dev.residuum.core.linear.LinearOperator;
import dev.residuum.core.linear.LinearSolver;
import dev.residuum.core.linear.Preconditioner;
import dev.residuum.core.linear.direct.BandedLu;
import dev.residuum.core.linear.direct.CyclicReduction;
import dev.residuum.core.linear.direct.FastPoisson;
import dev.residuum.core.linear.direct.Refinement;
import dev.residuum.core.linear.direct.SparseLu;
import dev.residuum.core.linear.direct.Tridiagonal;
import dev.residuum.core.linear.krylov.BiCgStab;
import dev.residuum.core.linear.krylov.Cgs;
import dev.residuum.core.linear.krylov.ConjugateGradient;
import dev.residuum.core.linear.krylov.ConjugateResidual;
import dev.residuum.core.linear.krylov.GeneralizedResidual;
import dev.residuum.core.linear.krylov.Gmres;
import dev.residuum.core.linear.krylov.Minres;
import dev.residuum.core.linear.krylov.SteepestDescent;
import dev.residuum.core.linear.krylov.Symmlq;
import dev.residuum.core.plan.Method.Family;
import dev.residuum.core.plan.choice.Validation;
import dev.residuum.core.plan.estimate.Memory;
import dev.residuum.core.problem.Equation;
import dev.residuum.core.problem.ModeOptions;
import dev.residuum.core.problem.NonlinearOptions;
import dev.residuum.core.problem.Options;
import dev.residuum.core.problem.Problem;
import dev.residuum.core.problem.SolverOptions;
import dev.residuum.core.problem.SolverOptions.MethodName;
import dev.residuum.core.problem.SolverOptions.PreconditionerName;
import dev.residuum.core.problem.TimeOptions;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.Stream;

/** Every linear method, with what it needs and how it is made. */
public final class Catalogue {
    private static final List<Need> ANY = List.of();
    private static final List<Need> SYMMETRIC = List.of(Need.SYMMETRY);
    private static final List<Need> DIAGONAL = List.of(Need.DIAGONAL);
    private static final List<Need> ONE_GRID = List.of(Need.GRID, Need.ONE_FIELD);
    private static final List<Need> STAR = List.of(Need.GRID, Need.ONE_FIELD, Need.STAR);
    public static final List<String> CYCLE_OPTIONS =
            Options.keys(Options.CYCLE, Options.SMOOTHER, Options.PRE_SWEEPS, Options.POST_SWEEPS, Options.RESTRICTION);

    private static final List<Method> METHODS = List.of(
            relaxation(
                    MethodName.JACOBI,
                    "Jacobi's method, weighted by omega.",
                    DIAGONAL,
                    Options.keys(Options.OMEGA),
                    (t, o) -> 24),
            relaxation(
                    MethodName.GAUSS_SEIDEL,
                    "Gauss–Seidel sweeps.",
                    DIAGONAL,
                    Options.keys(Options.ORDERING),
                    (t, o) -> Memory.rows(t) + 20),
            relaxation(
                    MethodName.SOR,
                    "Successive over-relaxation.",
                    DIAGONAL,
                    Options.keys(Options.OMEGA, Options.ORDERING),
                    (t, o) -> 2 * Memory.rows(t) + 70),
            relaxation(
                    MethodName.SSOR,
                    "SOR forward and back.",
                    DIAGONAL,
                    Options.keys(Options.OMEGA, Options.ORDERING),
                    (t, o) -> 2 * Memory.rows(t) + 70),
            relaxation(
                    MethodName.LINE_SOR,
                    "SOR on whole lines along x.",
                    ONE_GRID,
                    Options.keys(Options.OMEGA, Options.ORDERING),
                    (t, o) -> Memory.rows(t) + 90),
            relaxation(
                    MethodName.ADI,
                    "Alternating-direction iteration, with one parameter or Wachspress's cycle.",
                    STAR,
                    Options.keys(Options.PARAMETER),
                    (t, o) -> t.constant() ? 120 : 250 * t.dimensions()),
            relaxation(
                    MethodName.SIP,
                    "Stone's strongly implicit procedure.",
                    STAR,
                    Options.keys(Options.PARAMETER),
                    (t, o) -> Memory.rows(t) + 24 + 16 * t.dimensions()),
            relaxation(
                    MethodName.PSEUDO_TRANSIENT,
                    "Explicit steps in pseudo time, as long as each node allows.",
                    DIAGONAL,
                    Options.keys(Options.OMEGA),
                    (t, o) -> Memory.rows(t) + 32),
            krylov(
                    MethodName.STEEPEST_DESCENT,
                    "Steepest descent, for definite matrices.",
                    SYMMETRIC,
                    3,
                    SteepestDescent::new),
            krylov(MethodName.CG, "Conjugate gradients, for definite matrices.", SYMMETRIC, 3, ConjugateGradient::new),
            krylov(MethodName.CR, "Conjugate residuals.", SYMMETRIC, 6, ConjugateResidual::new),
            restarted(
                    MethodName.GCR,
                    "Generalized conjugate residuals, restarted.",
                    2,
                    p -> new GeneralizedResidual(
                            p.matrix(), p.preconditioner(), p.options().restart(), true)),
            restarted(
                    MethodName.ORTHOMIN,
                    "Generalized conjugate residuals, truncated.",
                    2,
                    p -> new GeneralizedResidual(
                            p.matrix(), p.preconditioner(), p.options().restart(), false)),
            krylov(MethodName.MINRES, "Minimal residuals, for indefinite matrices too.", SYMMETRIC, 8, Minres::new),
            krylov(
                    MethodName.SYMMLQ,
                    "The symmetric LQ method, for indefinite matrices too.",
                    SYMMETRIC,
                    7,
                    Symmlq::new),
            restarted(
                    MethodName.GMRES,
                    "Generalized minimal residuals, restarted.",
                    1,
                    p -> new Gmres(p.matrix(), p.preconditioner(), p.options().restart())),
            krylov(MethodName.BICGSTAB, "Stabilized biconjugate gradients.", ANY, 6, BiCgStab::new),
            krylov(MethodName.CGS, "Conjugate gradients squared.", ANY, 7, Cgs::new),
            new Method(
                    MethodName.MULTIGRID,
                    Family.MULTIGRID,
                    "Geometric multigrid cycles.",
                    ONE_GRID,
                    CYCLE_OPTIONS,
                    Memory::multigrid,
                    p -> p.cycles(p.geometric(), false)),
            new Method(
                    MethodName.FMG,
                    Family.MULTIGRID,
                    "Full multigrid, then cycles.",
                    ONE_GRID,
                    CYCLE_OPTIONS,
                    Memory::multigrid,
                    p -> p.cycles(p.geometric(), true)),
            new Method(
                    MethodName.AMG,
                    Family.MULTIGRID,
                    "Classical algebraic multigrid, with extended and truncated interpolation.",
                    DIAGONAL,
                    CYCLE_OPTIONS.subList(0, 4),
                    (t, o) -> Memory.algebraic(t),
                    p -> p.cycles(p.algebraic(), false)),
            direct(
                    MethodName.THOMAS,
                    "The tridiagonal algorithm, periodic too.",
                    List.of(Need.TRIDIAGONAL, Need.DIAGONAL),
                    (t, o) -> 70,
                    p -> Tridiagonal.inverse(p.pinned())),
            direct(
                    MethodName.BANDED_LU,
                    "Elimination within a band, with row exchanges.",
                    ANY,
                    (t, o) -> 3 * Memory.rows(t) + 100 + 8 * Math.min(t.size(), 3 * t.bandwidth()),
                    p -> new BandedLu(p.pinned().sparse())),
            direct(
                    MethodName.LU,
                    "Multifrontal elimination in nested dissection order; with row exchanges if the diagonal gives no good pivots.",
                    ANY,
                    (t, o) -> Memory.factors(t),
                    p -> SparseLu.of(p.pinned().sparse(), p.budget())),
            direct(
                    MethodName.FFT,
                    "Fast sine, cosine and Fourier transforms.",
                    List.of(Need.CONSTANT_BOX),
                    (t, o) -> t.dimensions() == 1 ? 500 : 16,
                    p -> p.separated(FastPoisson::new)),
            direct(
                    MethodName.CYCLIC_REDUCTION,
                    "Buneman's block cyclic reduction.",
                    List.of(Need.SEPARABLE),
                    (t, o) -> 90,
                    p -> p.separated(
                            stencil -> new CyclicReduction(stencil, p.traits().varyingAxis()))));

    private Catalogue() {}

    public static List<Method> methods() {
        return METHODS;
    }

    /** Every name that a job of some equation can report as its method: a linear method, or a scheme or nonlinear method that needs none. */
    public static List<String> methodNames(Equation.Type equation) {
        Set<Need> unmet = equation == Equation.Type.LINEAR_SYSTEM
                ? Set.of(Need.GRID, Need.CONSTANT_BOX, Need.SEPARABLE)
                : Set.of();
        boolean diffusive = equation.diffuses();
        Stream<Enum<?>> linear = METHODS.stream()
                .filter(method -> (diffusive || equation == Equation.Type.LINEAR_SYSTEM)
                        && Collections.disjoint(method.needs(), unmet))
                .map(Method::name);
        Stream<Enum<?>> nonlinear = diffusive
                ? Stream.of(NonlinearOptions.Strategy.FAS, NonlinearOptions.Strategy.NONLINEAR_SOR)
                : Stream.empty();
        Stream<TimeOptions.Scheme> explicit = SchemeCatalogue.of(equation)
                .filter(scheme -> !scheme.stepping().solves)
                .map(TimeScheme::name);
        Stream<Enum<?>> modal = diffusive || equation == Equation.Type.WAVE
                ? Stream.of(ModeOptions.Method.LOBPCG, ModeOptions.Method.SHIFT_INVERT)
                : Stream.empty();
        return Stream.concat(Stream.concat(Stream.concat(linear, nonlinear), modal), explicit)
                .map(Names::of)
                .distinct()
                .toList();
    }

    public static Method of(MethodName name) {
        return METHODS.stream()
                .filter(method -> method.name() == name)
                .findFirst()
                .orElseThrow();
    }

    public static List<Need> needs(PreconditionerName preconditioner) {
        return preconditioner == PreconditionerName.NONE
                ? ANY
                : preconditioner == PreconditionerName.MULTIGRID ? List.of(Need.GRID) : DIAGONAL;
    }

    private static Method relaxation(
            MethodName name, String description, List<Need> needs, List<String> options, Method.Bytes bytes) {
        return new Method(name, RELAXATION, description, needs, options, bytes, parts -> Sweeps.solver(name, parts));
    }

    private static Method krylov(
            MethodName name,
            String description,
            List<Need> needs,
            int vectors,
            BiFunction<LinearOperator, Preconditioner, LinearSolver> make) {
        return new Method(
                name,
                KRYLOV,
                description,
                needs,
                Options.keys(Options.PRECONDITIONER),
                (t, o) -> 8 * vectors,
                parts -> make.apply(parts.matrix(), parts.preconditioner()));
    }

    private static Method restarted(
            MethodName name, String description, int bases, Function<Parts, LinearSolver> make) {
        return new Method(
                name,
                KRYLOV,
                description,
                ANY,
                Options.keys(Options.PRECONDITIONER, Options.RESTART),
                (t, o) -> 8 * (4 + bases * Math.min(t.size(), o.restart())),
                make);
    }

    private static Method direct(
            MethodName name,
            String description,
            List<Need> needs,
            Method.Bytes bytes,
            Function<Parts, Preconditioner> factor) {
        return new Method(
                name,
                DIRECT,
                description,
                needs,
                List.of(),
                bytes,
                parts -> new Refinement(parts.matrix(), factor.apply(parts)));
    }

    /** The methods that take a problem, if it is one linear solve; otherwise none. */
    public static List<String> suitable(Plan plan) {
        Problem problem = plan.problem();
        if (problem.time() != null || problem.modes() != null || plan.nonlinearMethod() != null) {
            return List.of();
        }
        Traits traits = Traits.of(problem);
        return METHODS.stream()
                .map(Method::name)
                .filter(name -> Validation.faults(
                                SolverOptions.DEFAULT.using(name, SolverOptions.PreconditionerName.NONE), traits)
                        .isEmpty())
                .map(Names::of)
                .toList();
    }
}
