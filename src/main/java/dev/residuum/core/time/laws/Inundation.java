package dev.residuum.core.time.laws;

import dev.residuum.core.kernel.Archive;
import dev.residuum.core.kernel.Kernels;
import dev.residuum.core.kernel.Parallel;
import dev.residuum.core.kernel.Vectors;
import dev.residuum.core.problem.Observer;
import dev.residuum.core.problem.TimeOptions;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Steps {@link SaintVenant}'s equations, and keeps the highest that the water has stood at each node. */
final class Inundation extends SspRungeKutta {
    /** Land counts as flooded once its column has been this part of the greatest rise of the surface. */
    private static final double FLOODED = 1e-2;

    private final int nodes;
    private final BitSet dryAtStart = new BitSet();
    private final double[] startingColumn;
    /** The greatest values of the survey so far, of which the column and the surface are kept up. */
    private final double[] highest;

    Inundation(SaintVenant law, TimeOptions.Scheme scheme, TimeOptions options) {
        super(law, scheme, options);
        nodes = law.cells().shape.nodes();
        highest = Arrays.copyOf(survey(), (SaintVenant.SURFACE + 1) * nodes);
        startingColumn = Arrays.copyOf(state(), nodes);
        IntStream.range(0, nodes).filter(node -> startingColumn[node] == 0).forEach(dryAtStart::set);
    }

    @Override
    public void step(double time, double dt) {
        super.step(time, dt);
        Parallel.range(
                2 * nodes,
                1,
                (from, to) -> Kernels.BEST.raise(
                        highest, survey(), SaintVenant.COLUMN * nodes + from, SaintVenant.COLUMN * nodes + to));
    }

    @Override
    public List<Observer.Output> outputs() {
        return Stream.concat(
                        super.outputs().stream(),
                        Stream.of(output(
                                "etaMax", Arrays.copyOfRange(highest, SaintVenant.SURFACE * nodes, highest.length))))
                .toList();
    }

    @Override
    public OptionalDouble runUp() {
        double rise = IntStream.range(0, nodes)
                .mapToDouble(node -> highest[SaintVenant.COLUMN * nodes + node] - startingColumn[node])
                .max()
                .orElse(0);
        double least = Math.max(FLOODED * rise, 1e-10 * Vectors.maxAbs(startingColumn));
        return dryAtStart.stream()
                .filter(node -> highest[SaintVenant.COLUMN * nodes + node] > least
                        && !domain().outside().get(node))
                .mapToDouble(node -> highest[SaintVenant.SURFACE * nodes + node])
                .max();
    }

    @Override
    public void exchange(Archive archive) {
        super.exchange(archive);
        archive.vector(highest);
    }
}
