package dev.residuum.core.time;

import dev.residuum.core.discretization.Discretization;
import dev.residuum.core.discretization.Role;
import dev.residuum.core.discretization.State;
import dev.residuum.core.formula.Expr;
import dev.residuum.core.formula.Slots;
import dev.residuum.core.grid.StateFormula;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;

/**
 * For the schemes that divide by the capacity: turns the heat that a step gives each node into the change of u that stores
 * it, where the capacity depends on u. So ∫capacity du is conserved, and no latent heat is stepped over.
 */
public final class Enthalpy {
    private static final int MOST_ITERATIONS = 200;

    /** What a field stores over a change, and its capacity at the end of that. */
    private record Store(int field, StateFormula stored, StateFormula capacity) {}

    private final Discretization discretization;
    private final int nodes;
    private final List<Store> stores = new ArrayList<>();
    private final LumpedMass volumes;
    /** The fields halfway through the step, then one field's start, then its change. */
    private final double[] inputs;

    /** If {@code explicit}, the volumes are those of steps with a stability limit. */
    public Enthalpy(Discretization discretization, boolean explicit) {
        this.discretization = discretization;
        nodes = discretization.shape().nodes();
        int fields = discretization.fields().size();
        Expr start = Expr.variable(Slots.value(fields, Slots.Kind.STATE));
        Expr change = Expr.variable(Slots.value(fields + 1, Slots.Kind.STATE));
        for (int f = 0; f < fields; f++) {
            Expr capacity = discretization.fields().get(f).capacity().expr();
            int own = Slots.value(f, Slots.Kind.STATE);
            // A capacity that names a slope has no integral of its own.
            if (discretization.fields().get(f).storesNonlinearly(f) && !capacity.usesAny(Slots::isSlope)) {
                stores.add(new Store(
                        f,
                        new StateFormula(
                                discretization.grid(),
                                capacity.meanOver(own, start.plus(change.times(0.5)), change.times(0.5))
                                        .times(change),
                                -1),
                        new StateFormula(discretization.grid(), capacity.substitute(own, start.plus(change)), -1)));
            }
        }
        volumes = new LumpedMass(
                discretization, discretization.terms(Set.of(Role.STORAGE)).withUnitCapacity(), explicit);
        inputs = new double[isLinear() ? 0 : (fields + 2) * nodes];
    }

    /** Whether every capacity is free of its own field, so that there is nothing to do. */
    public boolean isLinear() {
        return stores.isEmpty();
    }

    /** Corrects the change from a state, in the fields that need it. The state's time is that at which the capacities count. */
    public void store(State start, double[] heat, double[] change) {
        if (isLinear()) {
            return;
        }
        double[] volume = volumes.at(start);
        for (int at = 0; at < change.length; at++) {
            inputs[at] = start.u()[at] + change[at] / 2;
        }
        for (Store store : stores) {
            int first = store.field * nodes;
            double[] wanted = new double[nodes];
            Arrays.setAll(wanted, i -> discretization.fixed().get(first + i) ? 0 : heat[first + i] / volume[first + i]);
            System.arraycopy(start.u(), first, inputs, change.length, nodes);
            invert(store, start.time(), wanted, change);
        }
    }

    /** Newton's method at each node, kept within a bracket. The signs are turned so that every change is a rise. */
    private void invert(Store store, double time, double[] wanted, double[] change) {
        int first = store.field * nodes;
        int trial = change.length + nodes;
        double[] low = new double[nodes];
        double[] high = new double[nodes];
        double[] stored = new double[nodes];
        double[] capacity = new double[nodes];
        Arrays.fill(high, Double.POSITIVE_INFINITY);
        for (int i = 0; i < nodes; i++) {
            inputs[trial + i] = wanted[i] == 0
                    ? 0
                    : Math.copySign(change[first + i] != 0 ? change[first + i] : wanted[i], wanted[i]);
            change[first + i] = discretization.fixed().get(first + i) ? change[first + i] : inputs[trial + i];
        }
        boolean open = true;
        for (int iteration = 0; open && iteration < MOST_ITERATIONS; iteration++) {
            store.stored.evaluate(time, 0, inputs, stored);
            store.capacity.evaluate(time, 0, inputs, capacity);
            open = false;
            for (int i = 0; i < nodes; i++) {
                double rise = Math.abs(inputs[trial + i]);
                if (rise == 0) {
                    continue;
                }
                double excess = Math.signum(wanted[i]) * (stored[i] - wanted[i]);
                (excess < 0 ? low : high)[i] = rise;
                double next = rise - excess / capacity[i];
                next = next == rise || (next > low[i] && next < Math.min(high[i], 1e6 * rise))
                        ? next
                        : Math.min(4 * rise, (low[i] + high[i]) / 2);
                change[first + i] = Math.copySign(next, wanted[i]);
                boolean done = Math.abs(next - rise) <= 1e-12 * rise + Math.ulp(inputs[change.length + i]);
                inputs[trial + i] = done ? 0 : change[first + i];
                open |= !done;
            }
        }
    }
}
