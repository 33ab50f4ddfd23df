package dev.residuum.core.discretization;

import dev.residuum.core.formula.Program;
import dev.residuum.core.grid.Shape;
import dev.residuum.core.kernel.Checkpoint;
import dev.residuum.core.kernel.Parallel;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.function.Consumer;
import java.util.function.IntPredicate;

/** Runs compiled expressions over their sites on all cores, so that no two threads feed the same node at once. */
final class Integration {
    /** Expressions on a family of sites, and what to do with their values. */
    record Job(QuadraturePoints sites, int field, Program program, Consumer<Batch> consumer) {}

    /** A point feeds nodes up to two layers on, so slabs that are not neighbours never meet. */
    private static final int THINNEST_SLAB = 4;

    private final Discretization discretization;
    private final Shape shape;
    /** Evaluators are kept from run to run, one set for each thread that is at work. */
    private final Deque<Batch[]> idle = new ConcurrentLinkedDeque<>();

    Integration(Discretization discretization) {
        this.discretization = discretization;
        this.shape = discretization.shape();
    }

    /** The jobs must have the same sites and programs every time. */
    void run(List<Job> jobs, FieldVectors sources, IntPredicate wantedRow) {
        int rows = shape.nz() > 1 ? shape.ny() : 1;
        int layers = shape.rows() / rows;
        int pairs = Math.min(Parallel.pieces(layers, 2L * jobs.size() * rows * shape.nx()), layers / THINNEST_SLAB) / 2;
        if (pairs < 2) {
            run(jobs, sources, wantedRow, 0, shape.rows());
            return;
        }
        for (int phase = 0; phase < 2; phase++) {
            int odd = phase;
            Parallel.each(
                    pairs,
                    pair -> run(
                            jobs,
                            sources,
                            wantedRow,
                            rows * Parallel.start(2 * pair + odd, 2 * pairs, layers),
                            rows * Parallel.start(2 * pair + odd + 1, 2 * pairs, layers)));
        }
    }

    private void run(List<Job> jobs, FieldVectors sources, IntPredicate wantedRow, int from, int to) {
        Batch[] batches = idle.poll();
        if (batches == null) {
            batches = jobs.stream()
                    .map(job -> new Batch(discretization, job.sites, job.field, job.program))
                    .toArray(Batch[]::new);
        }
        for (int r = from; r < to; r++) {
            Checkpoint.pass();
            for (int job = 0; job < batches.length && wantedRow.test(r); job++) {
                batches[job].run(r, sources, jobs.get(job).consumer);
            }
        }
        idle.push(batches);
    }
}
