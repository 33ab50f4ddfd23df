package dev.residuum.core.discretization;

import dev.residuum.core.grid.Domain;
import dev.residuum.core.grid.Sampler;
import dev.residuum.core.problem.Value;
import java.util.BitSet;

/** A user's value at the nodes of a domain, checked to be finite. */
public final class NodeValues {
    private NodeValues() {}

    public static double[] sample(Domain domain, Value value, double time, BitSet ignored) {
        double[] values = new double[domain.grid().shape().nodes()];
        sample(domain, value, time, ignored, values, 0);
        return values;
    }

    /** Fills a field of zeros that starts at an index. Nodes outside the domain, and ignored ones, stay zero. */
    static void sample(Domain domain, Value value, double time, BitSet ignored, double[] out, int at) {
        if (value.expr().isZero()) {
            return;
        }
        Sampler.sample(domain.grid(), value.expr(), time, (first, values, n) -> {
            for (int i = 0; i < n; i++) {
                if (domain.outside().get(first + i) || ignored.get(first + i)) {
                    continue;
                }
                if (!Double.isFinite(values[i])) {
                    throw new CoefficientException(
                            value,
                            values[i],
                            domain.grid().describe(domain.grid().point(first + i)));
                }
                out[at + first + i] = values[i];
            }
        });
    }
}
