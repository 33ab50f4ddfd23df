package dev.residuum.core.discretization;

import dev.residuum.core.formula.Expr;
import dev.residuum.core.formula.Slots;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** The vectors from which the fields' slots are read in one state. */
final class FieldVectors {
    final State state;
    private final Discretization discretization;
    private final Map<Expr, double[]> nodal = new ConcurrentHashMap<>();

    FieldVectors(Discretization discretization, State state) {
        this.discretization = discretization;
        this.state = state;
    }

    double[] vector(int slot) {
        if (isGroup(slot)) {
            return atNodes(discretization.groups().expression(Slots.field(slot)));
        }
        return switch (Slots.kind(slot)) {
            case STATE, BEHIND, AHEAD -> state.u();
            case OPERAND, CURVATURE -> state.operand();
            case PREVIOUS -> state.history().previous();
            case EARLIER -> state.history().earlier();
            case RATE ->
                state.rate() != null
                        ? state.rate()
                        : nodal.computeIfAbsent(Expr.ZERO, zero -> new double[discretization.size()]);
        };
    }

    /** Where the slot's field starts in its vector. */
    int start(int slot) {
        return isGroup(slot) ? 0 : Slots.field(slot) * discretization.shape().nodes();
    }

    private boolean isGroup(int slot) {
        return Slots.field(slot) >= discretization.fields().size();
    }

    double[] atNodes(Expr expr) {
        return nodal.computeIfAbsent(expr, key -> Groups.atNodes(key, discretization.domain(), state));
    }
}
