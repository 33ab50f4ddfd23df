package dev.residuum.core.linear.direct;

import dev.residuum.core.kernel.Checkpoint;
import dev.residuum.core.kernel.Parallel;
import dev.residuum.core.linear.Judge;
import dev.residuum.core.linear.Preconditioner;
import dev.residuum.core.linear.SparseMatrix;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Duff and Reid's multifrontal elimination on the tree of a nested dissection: L D Lᵀ of a symmetric matrix, else L D U. Pivots come
 * from the diagonal, which is stable for a definite matrix; the factors of any other are tried on a known solution.
 */
final class Multifrontal implements Preconditioner {
    /** A pivot that has lost this much of its diagonal entry may be a rounded zero. */
    private static final double CANCELLED = 1e-13;

    /** Refinement repairs a backward error of this size in one step. */
    private static final double WORST_BACKWARD_ERROR = 1e-8;

    /** The unknowns of a subtree that is one thread's piece of work. */
    private static final int PIECE = 2000;

    /** A front with more multiplications is itself shared among the threads, so that it can be cancelled. */
    private static final double LARGE_FRONT = 1e8;

    private final int[] order;
    private final int[] place;
    private final SparseMatrix graph;
    /** Whole subtrees, each with its children first. */
    private final List<List<Front>> subtrees = new ArrayList<>();
    /** The fronts above those, by their height. */
    private final List<List<Front>> tiers = new ArrayList<>();

    private final List<Front> fronts = new ArrayList<>();
    private final double[] pivots;
    private final double[] x;
    private final double[] work;

    private Multifrontal(SparseMatrix matrix, SparseMatrix graph, NestedDissection dissection) {
        this.graph = graph;
        order = dissection.order;
        place = Orderings.inverse(order);
        schedule(dissection.root, analyse(dissection.root));
        subtrees.forEach(fronts::addAll);
        tiers.forEach(fronts::addAll);
        pivots = new double[order.length];
        Arrays.setAll(pivots, at -> matrix.get(order[at], order[at]));
        x = new double[order.length];
        work = new double
                [fronts.stream()
                        .mapToInt(front -> front.width + front.boundary.length)
                        .max()
                        .orElse(0)];
    }

    /** The factors, or null if the matrix needs row exchanges or may be singular. They may take so many bytes. */
    static @Nullable Multifrontal ifStable(SparseMatrix matrix, long bytes) {
        boolean symmetric = matrix.isSymmetric();
        List<SparseMatrix> triangles = symmetric ? List.of(matrix) : List.of(matrix.transposed(), matrix);
        SparseMatrix graph = symmetric ? matrix : Orderings.graph(matrix);
        Multifrontal factors = new Multifrontal(matrix, graph, new NestedDissection(graph));
        double[] diagonal = factors.pivots.clone();
        if (Arrays.stream(diagonal).anyMatch(entry -> entry == 0)) {
            return null;
        }
        if (factors.bytes() * triangles.size() > bytes) {
            throw SparseLu.outgrew(bytes);
        }
        factors.eliminate(triangles);
        boolean definite = symmetric;
        for (int at = 0; at < diagonal.length; at++) {
            if (!(Math.abs(factors.pivots[at]) > CANCELLED * Math.abs(diagonal[at]))
                    || Double.isInfinite(factors.pivots[at])) {
                return null;
            }
            definite &= factors.pivots[at] / diagonal[at] > 0 && (diagonal[at] > 0) == (diagonal[0] > 0);
        }
        return definite || factors.solves(matrix) ? factors : null;
    }

    private Front analyse(NestedDissection.Separator separator) {
        Front[] children = new Front[separator.children().size()];
        Parallel.range(children.length, 8L * (separator.from() - separator.first()), (from, to) -> {
            for (int c = from; c < to; c++) {
                children[c] = analyse(separator.children().get(c));
            }
        });
        int most = 0;
        for (Front child : children) {
            most += child.boundary.length;
        }
        for (int at = separator.from(); at < separator.to(); at++) {
            most += graph.start()[order[at] + 1] - graph.start()[order[at]];
        }
        int[] later = new int[most];
        int count = 0;
        for (Front child : children) {
            for (int at : child.boundary) {
                if (at >= separator.to()) {
                    later[count++] = at;
                }
            }
        }
        for (int at = separator.from(); at < separator.to(); at++) {
            for (int e = graph.start()[order[at]]; e < graph.start()[order[at] + 1]; e++) {
                if (place[graph.column()[e]] >= separator.to()) {
                    later[count++] = place[graph.column()[e]];
                }
            }
        }
        Arrays.sort(later, 0, count);
        int distinct = 0;
        for (int i = 0; i < count; i++) {
            if (i == 0 || later[i] != later[i - 1]) {
                later[distinct++] = later[i];
            }
        }
        return new Front(separator.from(), separator.to(), Arrays.copyOf(later, distinct), List.of(children));
    }

    /** Returns the number of tiers that the subtree takes. */
    private int schedule(NestedDissection.Separator separator, Front front) {
        if (separator.to() - separator.first() <= PIECE) {
            List<Front> subtree = new ArrayList<>();
            collect(front, subtree);
            subtrees.add(subtree);
            return 0;
        }
        int height = 0;
        for (int c = 0; c < front.children.size(); c++) {
            height = Math.max(height, schedule(separator.children().get(c), front.children.get(c)));
        }
        if (height == tiers.size()) {
            tiers.add(new ArrayList<>());
        }
        tiers.get(height).add(front);
        return height + 1;
    }

    private static void collect(Front front, List<Front> subtree) {
        front.children.forEach(child -> collect(child, subtree));
        subtree.add(front);
    }

    /** Of one triangle: its factor, and the updates that two tiers hold at once. */
    private double bytes() {
        return 8.0 * fronts.stream().mapToLong(Front::entries).sum()
                + 16.0
                        * tiers.stream()
                                .mapToLong(tier -> tier.stream()
                                        .mapToLong(Front::updateEntries)
                                        .sum())
                                .max()
                                .orElse(0);
    }

    private void eliminate(List<SparseMatrix> triangles) {
        Consumer<Front> step = front -> {
            front.assemble(triangles, order, place);
            front.eliminate(pivots);
        };
        Parallel.each(subtrees.size(), s -> subtrees.get(s).forEach(step));
        for (List<Front> tier : tiers) {
            List<Front> small = tier.stream()
                    .filter(front -> front.multiplications() < LARGE_FRONT)
                    .toList();
            Parallel.each(small.size(), f -> step.accept(small.get(f)));
            tier.stream()
                    .filter(front -> front.multiplications() >= LARGE_FRONT)
                    .forEach(step);
        }
    }

    /** Whether every row of a random problem is solved to a small part of its terms. */
    private boolean solves(SparseMatrix matrix) {
        double[] solution =
                new SplittableRandom(1).doubles(order.length, 0.5, 1.5).toArray();
        double[] b = new double[order.length];
        matrix.apply(solution, b);
        apply(b, solution);
        double[] terms = new Judge(matrix).magnitudes(solution);
        return IntStream.range(0, b.length)
                .allMatch(i -> Math.abs(b[i] - matrix.product(i, solution)) <= WORST_BACKWARD_ERROR * terms[i]);
    }

    @Override
    public void apply(double[] r, double[] z) {
        for (int at = 0; at < x.length; at++) {
            x[at] = r[order[at]];
        }
        fronts.forEach(front -> front.forward(x, work));
        Checkpoint.pass();
        for (int at = 0; at < x.length; at++) {
            x[at] /= pivots[at];
        }
        for (int f = fronts.size() - 1; f >= 0; f--) {
            fronts.get(f).backward(x, work);
        }
        for (int at = 0; at < x.length; at++) {
            z[order[at]] = x[at];
        }
    }
}
