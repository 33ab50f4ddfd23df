package dev.residuum.core.grid;

import dev.residuum.core.formula.Expr;
import dev.residuum.core.kernel.Checkpoint;
import dev.residuum.core.kernel.Parallel;
import java.util.Arrays;
import java.util.Deque;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentLinkedDeque;

/** Formulas of each node's neighbourhood, evaluated over a whole grid in one pass through memory, on all cores. */
public final class StencilKernel {
    /** So many additions cost as much as the plain loops that {@link Parallel} counts in. */
    private static final int ADDITIONS_PER_POINT = 4;

    private final TileProgram program;
    private final int[] fields;

    /** One for each thread that is at work. */
    private final Deque<TileProgram.Worker> idle = new ConcurrentLinkedDeque<>();

    /** Each formula gives the field of the result that is its key. */
    public StencilKernel(StencilInputs variables, Map<Integer, Expr> formulas) {
        fields = formulas.keySet().stream().mapToInt(field -> field).sorted().toArray();
        program = new TileProgram(
                variables, Arrays.stream(fields).mapToObj(formulas::get).toList());
    }

    /** The cost of a node, in additions. */
    public int cost() {
        return program.cost;
    }

    /** No field that is read may be one that is written. */
    public void run(double time, double[] numbers, double[][] vectors, double[] out) {
        Tiles tiles = program.tiles;
        TileProgram.Arguments arguments = new TileProgram.Arguments(time, numbers, vectors);
        Parallel.range(tiles.count, (long) tiles.longest * (1 + cost() / ADDITIONS_PER_POINT), (from, to) -> {
            TileProgram.Worker worker = Objects.requireNonNullElseGet(idle.poll(), () -> program.new Worker());
            worker.begin(arguments);
            for (int tile = from; tile < to; tile++) {
                int first = tiles.firstNode(tile);
                worker.run(tile, out, index -> fields[index] * tiles.shape.nodes() + first);
            }
            idle.push(worker);
        });
        Checkpoint.pass();
    }
}
