package dev.residuum.core.time.hyperbolic;

import dev.residuum.core.discretization.Discretization;
import dev.residuum.core.discretization.Role;
import dev.residuum.core.discretization.State;
import dev.residuum.core.grid.Domain;
import dev.residuum.core.problem.Boundary;
import dev.residuum.core.problem.Condition;
import dev.residuum.core.problem.DiscretizationOptions;
import dev.residuum.core.problem.Field;
import dev.residuum.core.problem.Value;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;

/** The nodes on open sides, where a wave leaves at its own speed c: the flux m c² ∂u/∂n is −m c ∂u/∂t, with m the inertia. */
final class OpenSides {
    final int[] nodes;
    /** For each of them, impedance times area over mass, and the medium's own damping. */
    final double[] damping;

    OpenSides(Domain domain, Field field, Value impedance, double[] mass, double time) {
        Boundary changed = field.boundary()
                .withConditions(condition -> condition instanceof Condition.Open
                        ? new Condition.Flux(impedance)
                        : condition instanceof Condition.Dirichlet ? condition : new Condition.Wall());
        double[] outflow = new double[field.boundary().has(Condition.Open.class) ? mass.length : 0];
        if (outflow.length > 0) {
            Field leaking = field.withBoundary(changed);
            new Discretization(domain, List.of(leaking), DiscretizationOptions.DEFAULT, 0)
                    .terms(Set.of(Role.INFLOW))
                    .vector()
                    .residual(State.at(time, 0, new double[0]), outflow);
        }
        nodes = IntStream.range(0, outflow.length)
                .filter(node -> outflow[node] != 0)
                .toArray();
        damping = Arrays.stream(nodes)
                .mapToDouble(node -> Math.abs(outflow[node]) / mass[node])
                .toArray();
    }

    /** Those nodes, and the others at which the medium itself damps, by so much. The given values are changed. */
    OpenSides(OpenSides sides, double[] medium) {
        for (int m = 0; m < sides.nodes.length; m++) {
            medium[sides.nodes[m]] += sides.damping[m];
        }
        nodes = IntStream.range(0, medium.length)
                .filter(node -> medium[node] != 0)
                .toArray();
        damping = read(medium);
    }

    double[] read(double[] values) {
        return Arrays.stream(nodes).mapToDouble(node -> values[node]).toArray();
    }

    /** Adds the damping to a step that was taken without it, centered between the new values and those that were read. */
    void damp(double[] values, double halfLength, double sign, double[] read) {
        for (int m = 0; m < nodes.length; m++) {
            values[nodes[m]] =
                    (values[nodes[m]] + sign * halfLength * damping[m] * read[m]) / (1 + halfLength * damping[m]);
        }
    }
}
