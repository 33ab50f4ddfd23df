package dev.residuum.core.plan.choice;

import dev.residuum.core.formula.Names;
import dev.residuum.core.plan.Catalogue;
import dev.residuum.core.plan.Method;
import dev.residuum.core.plan.Method.Family;
import dev.residuum.core.plan.Need;
import dev.residuum.core.plan.Traits;
import dev.residuum.core.problem.Fault;
import dev.residuum.core.problem.Options;
import dev.residuum.core.problem.SolverOptions;
import dev.residuum.core.problem.SolverOptions.MethodName;
import dev.residuum.core.problem.SolverOptions.MultigridOptions;
import dev.residuum.core.problem.SolverOptions.PreconditionerName;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;

/** Holds a user's choice of method against the problem: what cannot work is refused, and what is unused is said. */
public final class Validation {
    private Validation() {}

    public static List<Fault> faults(SolverOptions options, Traits traits) {
        List<Fault> faults = new ArrayList<>();
        Method method = Catalogue.of(options.method());
        unmet(method.needs(), traits)
                .ifPresent(need -> faults.add(new Fault(
                        "/solver/method",
                        "'" + Names.of(method.name()) + "' needs " + need.description()
                                + ". These can solve this problem: " + valid(traits) + ".")));
        if (options.preconditioner() != PreconditionerName.NONE && method.family() != Family.KRYLOV) {
            faults.add(new Fault(
                    "/solver/preconditioner",
                    "Only Krylov methods take a preconditioner, and '" + Names.of(method.name())
                            + "' is none. Remove it, or use 'cg' or 'gmres'."));
        }
        unmet(Catalogue.needs(options.preconditioner()), traits)
                .ifPresent(need -> faults.add(new Fault(
                        "/solver/preconditioner",
                        "'" + Names.of(options.preconditioner()) + "' needs " + need.description() + ". Use "
                                + (need == Need.GRID ? "'amg' or 'ilu'." : "'none', or the method 'lu'."))));
        if (used(options).contains(Options.CYCLE.key())) {
            cycleFaults(options, method, traits, faults);
        }
        return faults;
    }

    private static void cycleFaults(SolverOptions options, Method method, Traits traits, List<Fault> faults) {
        MultigridOptions cycle = options.multigrid();
        MethodName smoother = cycle.smoother();
        boolean algebraic = options.method() == MethodName.AMG || options.preconditioner() == PreconditionerName.AMG;
        if (smoother != null
                && Catalogue.of(smoother).needs().contains(Need.GRID)
                && (algebraic
                        || unmet(List.of(Need.STAR), traits)
                                .filter(Catalogue.of(smoother).needs()::contains)
                                .isPresent())) {
            faults.add(new Fault(
                    "/solver/smoother",
                    "'" + Names.of(smoother) + "' needs "
                            + (algebraic ? "a grid on every level, which 'amg' lacks" : Need.STAR.description())
                            + ". Use 'gauss-seidel' or 'jacobi'."));
        }
        boolean lopsided = cycle.preSweeps() != null
                && cycle.postSweeps() != null
                && !cycle.preSweeps().equals(cycle.postSweeps());
        if (method.needs().contains(Need.SYMMETRY)
                && (lopsided || cycle.restriction() == SolverOptions.Restriction.HALF || smoother == MethodName.ADI)) {
            faults.add(
                    new Fault(
                            "/solver",
                            "'" + Names.of(method.name())
                                    + "' needs a symmetric cycle: as many sweeps after as before, full weighting, and a smoother other than 'adi'. Change those, or use 'gmres'."));
        }
    }

    private static Optional<Need> unmet(List<Need> needs, Traits traits) {
        return needs.stream().filter(need -> !need.isMetBy(traits)).findFirst();
    }

    private static String valid(Traits traits) {
        return Catalogue.methods().stream()
                .filter(method -> unmet(method.needs(), traits).isEmpty())
                .map(method -> Names.of(method.name()))
                .collect(Collectors.joining(", ", "auto, ", ""));
    }

    /** The keys of {@code solver} that a method reads, with its preconditioner's and its smoother's. */
    private static Set<String> used(SolverOptions options) {
        Set<String> keys = new HashSet<>(Catalogue.of(options.method()).options());
        keys.addAll(
                switch (options.preconditioner()) {
                    case SSOR -> Options.keys(Options.OMEGA, Options.ORDERING);
                    case RILU -> Options.keys(Options.OMEGA);
                    case MULTIGRID -> Catalogue.CYCLE_OPTIONS;
                    case AMG -> Catalogue.of(MethodName.AMG).options();
                    default -> List.<String>of();
                });
        MethodName smoother = options.multigrid().smoother();
        if (keys.contains(Options.SMOOTHER.key())) {
            keys.addAll(Catalogue.of(smoother == null ? MethodName.GAUSS_SEIDEL : smoother)
                    .options());
        }
        return keys;
    }

    public static List<String> unused(SolverOptions options) {
        Set<String> used = used(options);
        return Options.tuned(options)
                .filter(key -> !used.contains(key))
                .sorted()
                .map(key -> "solver." + key + " has no effect on " + options.label() + ".")
                .toList();
    }
}
