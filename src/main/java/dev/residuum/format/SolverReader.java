package dev.residuum.format;

import dev.residuum.core.formula.Expr;
import dev.residuum.core.formula.Names;
import dev.residuum.core.formula.Slots;
import dev.residuum.core.linear.StoppingRule;
import dev.residuum.core.problem.NonlinearOptions;
import dev.residuum.core.problem.SolverOptions;
import dev.residuum.core.problem.SolverOptions.MethodName;
import dev.residuum.core.problem.SolverOptions.MultigridOptions;
import dev.residuum.core.problem.SolverOptions.PreconditionerName;
import java.util.EnumSet;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Reads {@code solver}. */
record SolverReader(Formulas formulas) {
    private static final SolverOptions USUAL = SolverOptions.DEFAULT;

    SolverOptions read(Place solver) {
        MethodName method = solver.get("method").choice(USUAL.method());
        PreconditionerName preconditioner = solver.get("preconditioner").choice(USUAL.preconditioner());
        StoppingRule rule = new StoppingRule(
                solver.get("criterion").choice(USUAL.rule().criterion()),
                Objects.requireNonNullElse(
                        formulas.positive(solver.get("tolerance")), USUAL.rule().tolerance()),
                Objects.requireNonNullElse(
                        formulas.count(solver.get("maxIterations"), 1, Integer.MAX_VALUE),
                        USUAL.rule().maxIterations()));
        if (rule.criterion() == StoppingRule.Criterion.RESIDUAL && rule.tolerance() >= 1) {
            solver.get("tolerance")
                    .fault("A relative residual of 1 is that of no answer at all. Give less than 1, such as 1e-8.");
        }
        Double omega = preconditioner == PreconditionerName.RILU
                ? formulas.number(solver.get("omega"), value -> value >= 0 && value <= 1, "from 0 to 1 for 'rilu'")
                : formulas.number(
                        solver.get("omega"),
                        value -> value > 0 && value < 2,
                        "between 0 and 2, where relaxation converges; leave it out for the optimum");
        MultigridOptions multigrid = new MultigridOptions(
                solver.get("cycle").choice(USUAL.multigrid().cycle()),
                solver.get("smoother").choice(EnumSet.range(MethodName.JACOBI, MethodName.PSEUDO_TRANSIENT)),
                formulas.count(solver.get("preSweeps"), 0, 50),
                formulas.count(solver.get("postSweeps"), 0, 50),
                solver.get("restriction").choice(USUAL.multigrid().restriction()));
        if (Objects.equals(multigrid.preSweeps(), 0) && Objects.equals(multigrid.postSweeps(), 0)) {
            solver.get("postSweeps").fault("A cycle needs at least one sweep, before or after.");
        }
        Double parameter = method == MethodName.SIP || multigrid.smoother() == MethodName.SIP
                ? formulas.number(
                        solver.get("parameter"),
                        value -> value >= 0 && value < 1,
                        "at least 0 and less than 1 for 'sip'")
                : formulas.positive(solver.get("parameter"));
        SolverOptions options = new SolverOptions(
                method,
                rule,
                omega,
                solver.get("ordering").choice(EnumSet.allOf(SolverOptions.Ordering.class)),
                parameter,
                Objects.requireNonNullElse(formulas.count(solver.get("restart"), 1, 2000), USUAL.restart()),
                preconditioner,
                multigrid,
                nonlinear(solver.get("nonlinear")));
        solver.close();
        return options;
    }

    private NonlinearOptions nonlinear(Place place) {
        NonlinearOptions options = new NonlinearOptions(
                place.get("method").choice(USUAL.nonlinear().method()),
                formulas.number(
                        place.get("relaxation"), value -> value >= 1e-4 && value < 2, "at least 1e-4 and less than 2"),
                formulas.positive(place.get("step")),
                Objects.requireNonNullElse(
                        formulas.number(place.get("tolerance"), value -> value > 0 && value < 1, "between 0 and 1"),
                        USUAL.nonlinear().tolerance()),
                formulas.count(place.get("maxIterations"), 1, Integer.MAX_VALUE),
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
