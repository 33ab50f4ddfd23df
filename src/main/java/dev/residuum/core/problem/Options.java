package dev.residuum.core.problem;

import dev.residuum.core.linear.StoppingRule;
import dev.residuum.core.linear.multigrid.CycleOptions;
import dev.residuum.core.problem.DiscretizationOptions.Convection;
import dev.residuum.core.problem.Option.Count;
import dev.residuum.core.problem.Option.Flag;
import dev.residuum.core.problem.Option.Named;
import dev.residuum.core.problem.Option.Real;
import dev.residuum.core.problem.SolverOptions.MethodName;
import dev.residuum.core.problem.SolverOptions.PreconditionerName;
import dev.residuum.core.problem.TimeOptions.Scheme;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The options of a problem, each declared once. The reader, the schema, the list of methods and the warnings of unused options take them from here. */
public final class Options {
    /** The object of a problem that an option is a key of. */
    public enum Group {
        TIME,
        DISCRETIZATION,
        SOLVER,
        NONLINEAR
    }

    /** An option that only some linear methods read, and where it is kept. */
    private record Tuning(Option option, Function<SolverOptions, @Nullable Object> value) {}

    private static final Map<Group, List<Option>> GROUPS = new EnumMap<>(Group.class);
    private static final List<Tuning> TUNINGS = new ArrayList<>();

    public static final Real STEP = in(Group.TIME, Real.positive("step", "Without it, the service chooses the steps"));
    public static final Named<Scheme> SCHEME = in(Group.TIME, Named.of("scheme", "The time scheme", Scheme.class));
    public static final Real TIME_TOLERANCE = in(
            Group.TIME,
            new Real(
                    "tolerance",
                    "The relative error that a chosen step may make",
                    value -> value >= 1e-12 && value < 1,
                    "at least 1e-12 and less than 1"));
    public static final Flag ALLOW_UNSTABLE =
            in(Group.TIME, new Flag("allowUnstable", "Takes a step past the stability limit"));
    public static final Named<TimeOptions.Limiter> LIMITER =
            in(Group.TIME, Named.of("limiter", "The slope limiter of muscl", TimeOptions.Limiter.class));
    public static final Named<TimeOptions.NumericalFlux> FLUX = in(
            Group.TIME,
            Named.of("flux", "The Riemann solver of muscl, weno5 and upwind", TimeOptions.NumericalFlux.class));
    public static final Real ARTIFICIAL_VISCOSITY = in(
            Group.TIME,
            new Real("artificialViscosity", "The width of a shock, in cells", value -> value >= 0, "0 or more"));

    public static final Named<DiscretizationOptions.Kind> KIND =
            in(Group.DISCRETIZATION, Named.of("method", "Differences or elements", DiscretizationOptions.Kind.class));
    public static final Count DEGREE =
            in(Group.DISCRETIZATION, new Count("degree", "The degree of the elements", 1, 2));
    public static final Flag GROUP =
            in(Group.DISCRETIZATION, new Flag("group", "Interpolates nonlinear terms from the nodes"));
    public static final Named<Convection> CONVECTION =
            in(Group.DISCRETIZATION, Named.of("convection", "How first derivatives are weighted", Convection.class));
    public static final Flag DISCONTINUITY_CAPTURING =
            in(Group.DISCRETIZATION, new Flag("discontinuityCapturing", "Adds diffusion at sharp layers to supg"));

    public static final Named<MethodName> METHOD =
            in(Group.SOLVER, Named.of("method", "The linear method", MethodName.class));
    public static final Real TOLERANCE =
            in(Group.SOLVER, Real.positive("tolerance", "The value of the criterion at which to stop"));
    public static final Count MAX_ITERATIONS =
            in(Group.SOLVER, new Count("maxIterations", "The most iterations of one solve", 1, Integer.MAX_VALUE));
    public static final Named<StoppingRule.Criterion> CRITERION =
            in(Group.SOLVER, Named.of("criterion", "What the tolerance bounds", StoppingRule.Criterion.class));
    public static final Named<PreconditionerName> PRECONDITIONER =
            in(Group.SOLVER, Named.of("preconditioner", "For a Krylov method", PreconditionerName.class));
    public static final Real OMEGA = tuning(
            new Real(
                    "omega",
                    "The relaxation factor",
                    value -> value > 0 && value < 2,
                    "between 0 and 2, where relaxation converges; leave it out for the optimum"),
            SolverOptions::omega);
    public static final Named<SolverOptions.Ordering> ORDERING =
            tuning(Named.of("ordering", "The order of a sweep", SolverOptions.Ordering.class), SolverOptions::ordering);
    public static final Real PARAMETER =
            tuning(Real.positive("parameter", "ρ of adi, or α of sip"), SolverOptions::parameter);
    public static final Count RESTART =
            tuning(new Count("restart", "The directions that are kept", 1, 2000), SolverOptions::restart);
    public static final Named<CycleOptions.Cycle> CYCLE = tuning(
            Named.of("cycle", "The multigrid cycle", CycleOptions.Cycle.class),
            solver -> solver.multigrid().cycle());
    public static final Named<MethodName> SMOOTHER = tuning(
            new Named<>(
                    "smoother",
                    "The relaxation on each level",
                    EnumSet.of(
                            MethodName.JACOBI,
                            MethodName.GAUSS_SEIDEL,
                            MethodName.SOR,
                            MethodName.SSOR,
                            MethodName.LINE_SOR,
                            MethodName.ADI,
                            MethodName.SIP,
                            MethodName.PSEUDO_TRANSIENT)),
            solver -> solver.multigrid().smoother());
    public static final Count PRE_SWEEPS = tuning(
            new Count("preSweeps", "Sweeps before the coarse correction", 0, 50),
            solver -> solver.multigrid().preSweeps());
    public static final Count POST_SWEEPS = tuning(
            new Count("postSweeps", "Sweeps after the coarse correction", 0, 50),
            solver -> solver.multigrid().postSweeps());
    public static final Named<SolverOptions.Restriction> RESTRICTION = tuning(
            Named.of("restriction", "Full or half weighting", SolverOptions.Restriction.class),
            solver -> solver.multigrid().restriction());

    public static final Named<NonlinearOptions.Strategy> STRATEGY =
            in(Group.NONLINEAR, Named.of("method", "The nonlinear method", NonlinearOptions.Strategy.class));
    public static final Real RELAXATION = in(
            Group.NONLINEAR,
            new Real(
                    "relaxation",
                    "The part of each correction that is taken",
                    value -> value >= 1e-4 && value < 2,
                    "at least 1e-4 and less than 2"));
    public static final Real PSEUDO_STEP = in(Group.NONLINEAR, Real.positive("step", "The first step in pseudo time"));
    public static final Real NONLINEAR_TOLERANCE = in(
            Group.NONLINEAR,
            new Real(
                    "tolerance",
                    "The relative residual at which to stop",
                    value -> value > 0 && value < 1,
                    "between 0 and 1"));
    public static final Count NONLINEAR_ITERATIONS = in(
            Group.NONLINEAR,
            new Count("maxIterations", "The most nonlinear iterations of one solve", 1, Integer.MAX_VALUE));

    private Options() {}

    private static <T extends Option> T in(Group group, T option) {
        GROUPS.computeIfAbsent(group, any -> new ArrayList<>()).add(option);
        return option;
    }

    private static <T extends Option> T tuning(T option, Function<SolverOptions, @Nullable Object> value) {
        TUNINGS.add(new Tuning(option, value));
        return in(Group.SOLVER, option);
    }

    public static List<Option> of(Group group) {
        return List.copyOf(GROUPS.getOrDefault(group, List.of()));
    }

    public static List<String> keys(Option... options) {
        return Arrays.stream(options).map(Option::key).toList();
    }

    /** The keys, among those that only some methods read, whose values are not the usual ones. */
    public static Stream<String> tuned(SolverOptions solver) {
        return TUNINGS.stream()
                .filter(tuning ->
                        !Objects.equals(tuning.value.apply(solver), tuning.value.apply(SolverOptions.DEFAULT)))
                .map(tuning -> tuning.option.key());
    }
}
