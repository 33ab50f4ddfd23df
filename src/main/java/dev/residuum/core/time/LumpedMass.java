package dev.residuum.core.time;

import dev.residuum.core.discretization.Discretization;
import dev.residuum.core.discretization.State;
import dev.residuum.core.discretization.Terms;
import dev.residuum.core.discretization.VectorAssembly;
import dev.residuum.core.kernel.Vectors;
import dev.residuum.core.problem.InvalidProblemException;
import java.util.Arrays;
import java.util.stream.IntStream;

/** The capacity lumped on the nodes, for the schemes that divide by it. */
final class LumpedMass {
    private final Discretization discretization;

    private final VectorAssembly storage;
    private final boolean explicit;
    private final boolean varies;
    private final double[] mass;
    private boolean weighed;

    /** If {@code explicit}, the masses are for steps with a stability limit. */
    LumpedMass(Discretization discretization, Terms stored, boolean explicit) {
        this.discretization = discretization;

        this.explicit = explicit;
        storage = stored.vector();
        varies = stored.usesTime() || !stored.isAffine();
        mass = new double[discretization.size()];
    }

    boolean varies() {
        return varies;
    }

    /** Each node's volume times its capacity; 1 at fixed nodes. The array is reused. */
    double[] at(State state) {
        if (varies || !weighed) {
            double[] ones = new double[mass.length];
            Arrays.fill(ones, 1);
            Vectors.clear(mass);
            storage.add(state.withRate(ones), 1, mass);
            shareWithCentre(mass);
            if (explicit) {
                discretization.weighDown(mass);
            }
            discretization.fixed().stream().forEach(at -> mass[at] = 1);
            IntStream.range(0, mass.length)
                    .filter(at -> !(mass[at] > 0))
                    .findFirst()
                    .ifPresent(at -> {
                        throw new InvalidProblemException(
                                "/time/scheme",
                                "This scheme divides by the capacity, which is not positive at "
                                        + discretization
                                                .grid()
                                                .describe(discretization
                                                        .grid()
                                                        .point(at
                                                                % discretization
                                                                        .shape()
                                                                        .nodes()))
                                        + ". Use 'tr-bdf2' or 'backward-euler'.");
                    });
            weighed = true;
        }
        return mass;
    }

    /** Whether the node at r = 0 is one of a quadratic element, whose shape function has no positive integral there. */
    boolean sharesCentre() {
        return discretization.options().degree() == 2
                && discretization
                                .grid()
                                .coordinates()
                                .area(discretization.grid().axis(0).from())
                        == 0;
    }

    /** Gives that node the sum of its own equation and its neighbour's, which has a positive mass and is as exact. */
    void shareWithCentre(double[] byNode) {
        for (int at = 0;
                sharesCentre() && at < byNode.length;
                at += discretization.shape().nx()) {
            byNode[at] += discretization.fixed().get(at) ? 0 : byNode[at + 1];
        }
    }
}
