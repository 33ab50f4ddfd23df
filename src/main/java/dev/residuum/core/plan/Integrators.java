package dev.residuum.core.plan;

import dev.residuum.core.discretization.Antidiffusion;
import dev.residuum.core.discretization.Discretization;
import dev.residuum.core.discretization.NodeFormulas;
import dev.residuum.core.discretization.Role;
import dev.residuum.core.formula.Slots;
import dev.residuum.core.grid.Domain;
import dev.residuum.core.problem.Boundary;
import dev.residuum.core.problem.Condition;
import dev.residuum.core.problem.Field;
import dev.residuum.core.problem.InvalidProblemException;
import dev.residuum.core.problem.NonlinearOptions;
import dev.residuum.core.problem.Problem;
import dev.residuum.core.problem.SolverOptions;
import dev.residuum.core.problem.TimeOptions;
import dev.residuum.core.problem.TimeOptions.Scheme;
import dev.residuum.core.problem.Value;
import dev.residuum.core.time.Adaptive;
import dev.residuum.core.time.ExplicitForm;
import dev.residuum.core.time.Integrator;
import dev.residuum.core.time.RightSide;
import dev.residuum.core.time.Stepper;
import dev.residuum.core.time.explicit.Etdrk4;
import dev.residuum.core.time.explicit.Rkc;
import dev.residuum.core.time.explicit.Ssprk43;
import dev.residuum.core.time.explicit.Stiffness;
import dev.residuum.core.time.explicit.Workspace;
import dev.residuum.core.time.parabolic.Implicit;
import dev.residuum.core.time.parabolic.StageSolvers;
import dev.residuum.core.time.parabolic.TrBdf2;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Puts together the integrators of a run: the one that was asked for, or those among which {@code auto} chooses. */
final class Integrators {
    /** A linear problem with fewer unknowns takes implicit steps in less time than it takes to consider others. */
    private static final int FEWEST_TO_CHOOSE = 3000;

    private final Problem problem;
    private final TimeOptions time;

    /** Whether it follows a run that changed between schemes, and so needs them all however small it is. */
    private final boolean follows;

    Integrators(Problem problem) {
        this(problem, false);
    }

    Integrators(Problem problem, boolean follows) {
        this.follows = follows;
        this.problem = problem;
        time = Objects.requireNonNull(problem.time());
    }

    /** Whether {@code auto} looks beyond TR-BDF2. Any option of the solver's shows that a user expects it to solve. */
    boolean chooses() {
        boolean large = problem.grid().nodeCount() * problem.equation().fields().size() >= FEWEST_TO_CHOOSE;
        return time.scheme() == Scheme.AUTO
                && problem.equation().type().diffuses()
                && problem.solver().equals(SolverOptions.DEFAULT)
                && SchemeExclusions.OF_RATES.stream()
                        .noneMatch(exclusion -> exclusion.applies().test(problem))
                && (large
                        || follows
                        || problem.equation().fields().stream().anyMatch(Field::convects)
                        || (time.step() == null
                                && (problem.usesUnknowns() || problem.equation().hasConstraints())));
    }

    /** Whether {@code auto} tries the exponential scheme: the stiffest terms must be the same everywhere, and nothing may force them at a side. */
    boolean triesExponential() {
        List<Field> fields = problem.equation().fields();
        boolean higher = ExplicitForm.of(fields)
                .filter(form -> !form.definitions().isEmpty())
                .isPresent();
        return chooses()
                && time.step() == null
                && !SchemeExclusions.UNEVEN.applies().test(problem)
                && fields.stream()
                        .flatMap(field -> Stream.concat(Stream.of(field.capacity()), field.diffusivity().stream()))
                        .map(Value::expr)
                        .noneMatch(expr -> expr.usesAny(slot -> !higher || !Slots.isField(slot)))
                && fields.stream()
                        .flatMap(field -> field.boundary().pieces())
                        .map(Boundary.Piece::condition)
                        .noneMatch(condition -> condition instanceof Condition.Robin
                                || condition.values().stream()
                                        .anyMatch(value -> value.usesUnknowns()
                                                || value.expr().uses(Slots.TIME)));
    }

    Stepper stepper(Scheme scheme, StageSolvers solvers) {
        Discretization discretization = new Discretization(
                new Domain(problem.grid()), problem.equation().fields(), problem.discretization(), 0);
        if (scheme != Scheme.TR_BDF2) {
            RightSide rightSide = rightSide(discretization);
            return new Adaptive(
                    discretization,
                    explicit(rightSide)
                            .filter(integrator -> integrator.name() == scheme)
                            .toList(),
                    rightSide,
                    u -> {});
        }
        RightSide rightSide = chooses() ? rightSideIfAny(discretization) : null;
        if (rightSide == null && time.step() != null) {
            return new Implicit(discretization, scheme, solvers);
        }
        SolverOptions solver = problem.solver();
        TrBdf2 implicit = new TrBdf2(
                discretization,
                solvers,
                new TrBdf2.Economy(
                        time.step() == null
                                && solver.rule().equals(SolverOptions.DEFAULT.rule())
                                && solver.nonlinear().equals(NonlinearOptions.DEFAULT),
                        rightSide != null && hasTunedLevels(),
                        rightSide == null ? 0 : rightSide.additions()));
        boolean exponential = rightSide != null
                && triesExponential()
                && (Antidiffusion.of(discretization).isEmpty()
                        || !rightSide.form().definitions().isEmpty());
        Stream<Integrator> others = rightSide == null
                ? Stream.empty()
                : explicit(rightSide).filter(integrator -> exponential || integrator.name() != Scheme.ETDRK4);
        return new Adaptive(
                discretization,
                Stream.concat(others, Stream.of(implicit)).toList(),
                rightSide,
                u -> implicit.settle(u, time.end()));
    }

    private boolean hasTunedLevels() {
        Traits traits = Traits.of(problem);
        return traits.smooth() || traits.suitAggregation(problem);
    }

    private static RightSide rightSide(Discretization discretization) {
        return new RightSide(
                discretization,
                discretization.terms(Role.steady()).and(Antidiffusion.of(discretization)),
                discretization.initial(0));
    }

    /** There is none if a capacity vanishes somewhere. */
    private static @Nullable RightSide rightSideIfAny(Discretization discretization) {
        try {
            return rightSide(discretization);
        } catch (InvalidProblemException withoutMass) {
            return null;
        }
    }

    private Stream<Integrator> explicit(RightSide rightSide) {
        Workspace work = new Workspace(rightSide.discretization().size());
        Stiffness stiffness = new Stiffness(rightSide, work, time.end());
        return Stream.of(
                new Ssprk43(rightSide, stiffness, work),
                new Rkc(rightSide, stiffness, work),
                new Etdrk4(rightSide, work));
    }

    /** For each unknown: the vectors of the explicit schemes, and the coefficients that their kernels keep. */
    double explicitBytes(Traits traits, boolean exponential) {
        boolean even = problem.grid().isPlain()
                && problem.equation().values().noneMatch(value -> value.expr().usesAny(slot -> slot == 1 || slot == 2));
        return 80
                + (even && traits.dimensions() > 1 ? 0 : 8 * traits.entries() + 8 * NodeFormulas.MOST_KEPT)
                + (exponential ? 160 : 0);
    }
}
