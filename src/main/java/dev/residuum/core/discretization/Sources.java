package dev.residuum.core.discretization;

import dev.residuum.core.formula.Expr;
import dev.residuum.core.formula.Slots;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** The vectors from which the fields' slots are read in one state. */
final class Sources {
    final State state;
    private final Discretization whole;
    private final Map<Expr, double[]> nodal = new ConcurrentHashMap<>();

    Sources(Discretization whole, State state) {
        this.whole = whole;
        this.state = state;
    }

    double[] vector(int slot) {
        if (isGroup(slot)) {
            return atNodes(whole.groups().expression(Slots.field(slot)));
        }
        return switch (Slots.kind(slot)) {
            case STATE -> state.u();
            case OPERAND, CURVATURE -> state.operand();
            case PREVIOUS -> state.history().previous();
            case EARLIER -> state.history().earlier();
            case RATE ->
                state.rate() != null
                        ? state.rate()
                        : nodal.computeIfAbsent(Expr.ZERO, zero -> new double[whole.size()]);
        };
    }

    /** Where the slot's field starts in its vector. */
    int start(int slot) {
        return isGroup(slot) ? 0 : Slots.field(slot) * whole.shape().nodes();
    }

    private boolean isGroup(int slot) {
        return Slots.field(slot) >= whole.fields().size();
    }

    double[] atNodes(Expr expr) {
        return nodal.computeIfAbsent(expr, key -> Groups.atNodes(key, whole.domain(), state));
    }
}
