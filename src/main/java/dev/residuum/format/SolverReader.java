package dev.residuum.format;

import dev.residuum.core.formula.Expr;
import dev.residuum.core.formula.Names;
import dev.residuum.core.formula.Slots;
import dev.residuum.core.linear.StoppingRule;
import dev.residuum.core.problem.NonlinearOptions;
import dev.residuum.core.problem.Options;
import dev.residuum.core.problem.SolverOptions;
import dev.residuum.core.problem.SolverOptions.MethodName;
import dev.residuum.core.problem.SolverOptions.MultigridOptions;
import dev.residuum.core.problem.SolverOptions.PreconditionerName;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Reads {@code solver}. */
record SolverReader(Formulas formulas) {
    private static final SolverOptions USUAL = SolverOptions.DEFAULT;

    SolverOptions read(Place solver) {
        OptionReader given = new OptionReader(formulas, solver);
        MethodName method = given.get(Options.METHOD, USUAL.method());
        PreconditionerName preconditioner = given.get(Options.PRECONDITIONER, USUAL.preconditioner());
        StoppingRule rule = new StoppingRule(
                given.get(Options.CRITERION, USUAL.rule().criterion()),
                given.get(Options.TOLERANCE, USUAL.rule().tolerance()),
                given.get(Options.MAX_ITERATIONS, USUAL.rule().maxIterations()));
        if (rule.criterion() == StoppingRule.Criterion.RESIDUAL && rule.tolerance() >= 1) {
            given.place(Options.TOLERANCE)
                    .fault("A relative residual of 1 is that of no answer at all. Give less than 1, such as 1e-8.");
        }
        Double omega = given.get(
                preconditioner == PreconditionerName.RILU
                        ? Options.OMEGA.within(value -> value >= 0 && value <= 1, "from 0 to 1 for 'rilu'")
                        : Options.OMEGA);
        MultigridOptions multigrid = new MultigridOptions(
                given.get(Options.CYCLE, USUAL.multigrid().cycle()),
                given.get(Options.SMOOTHER),
                given.get(Options.PRE_SWEEPS),
                given.get(Options.POST_SWEEPS),
                given.get(Options.RESTRICTION, USUAL.multigrid().restriction()));
        if (Objects.equals(multigrid.preSweeps(), 0) && Objects.equals(multigrid.postSweeps(), 0)) {
            given.place(Options.POST_SWEEPS).fault("A cycle needs at least one sweep, before or after.");
        }
        Double parameter = given.get(
                method == MethodName.SIP || multigrid.smoother() == MethodName.SIP
                        ? Options.PARAMETER.within(
                                value -> value >= 0 && value < 1, "at least 0 and less than 1 for 'sip'")
                        : Options.PARAMETER);
        SolverOptions options = new SolverOptions(
                method,
                rule,
                omega,
                given.get(Options.ORDERING),
                parameter,
                given.get(Options.RESTART, USUAL.restart()),
                preconditioner,
                multigrid,
                nonlinear(solver.get("nonlinear")));
        solver.close();
        return options;
    }

    private NonlinearOptions nonlinear(Place place) {
        OptionReader given = new OptionReader(formulas, place);
        NonlinearOptions options = new NonlinearOptions(
                given.get(Options.STRATEGY, USUAL.nonlinear().method()),
                given.get(Options.RELAXATION),
                given.get(Options.PSEUDO_STEP),
                given.get(Options.NONLINEAR_TOLERANCE, USUAL.nonlinear().tolerance()),
                given.get(Options.NONLINEAR_ITERATIONS),
                continuation(place.get("continuation")));
        place.close();
        return options;
    }

    private NonlinearOptions.@Nullable Continuation continuation(Place place) {
        if (!place.isObject()) {
            return null;
        }
        String name = place.get("parameter")
                .required("the name of one of 'parameters'")
                .text();
        Double from =
                formulas.number(place.get("from").required("a value of the parameter at which the problem is easy"));
        place.close();
        if (name != null && !Expr.variable(Slots.PARAMETER).equals(formulas.lookUp(name))) {
            place.get("parameter")
                    .fault("'" + Names.shorten(name) + "' is not among 'parameters'. "
                            + Names.suggest(name, formulas.names()));
        }
        return name == null || from == null ? null : new NonlinearOptions.Continuation(name, from, formulas.walkedTo());
    }
}
