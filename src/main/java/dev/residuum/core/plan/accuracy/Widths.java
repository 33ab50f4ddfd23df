package dev.residuum.core.plan.accuracy;

import dev.residuum.core.grid.Grid;
import dev.residuum.core.kernel.Archive;
import dev.residuum.core.problem.Observer;
import java.util.List;

/** Roughly the widest range that each field has had during a run, from some of its nodes at ever rarer steps. */
final class Widths {
    private static final int SAMPLES = 500;

    private final List<String> names;
    private final double[] widest;
    private long looks;
    private long next;

    Widths(List<String> names) {
        this.names = names;
        widest = new double[names.size()];
    }

    void look(Grid grid, Observer.Fields state) {
        if (looks++ < next) {
            return;
        }
        next = looks + looks / 4;
        int nodes = grid.shape().nodes();
        for (int field = 0; field < widest.length; field++) {
            double low = Double.POSITIVE_INFINITY;
            double high = Double.NEGATIVE_INFINITY;
            for (int k = 0; k < Math.min(nodes, SAMPLES); k++) {
                // A large prime scatters the samples over rows and columns.
                double value = state.at(field, (int) (k * 2_147_483_629L % nodes));
                low = value < low ? value : low;
                high = value > high ? value : high;
            }
            widest[field] = Double.isFinite(high - low) ? Math.max(widest[field], high - low) : widest[field];
        }
    }

    double of(String name) {
        return names.contains(name) ? widest[names.indexOf(name)] : 0;
    }

    void exchange(Archive archive) {
        looks = archive.count(looks);
        next = archive.count(next);
        archive.vector(widest);
    }
}
