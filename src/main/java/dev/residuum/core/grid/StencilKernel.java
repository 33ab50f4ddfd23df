package dev.residuum.core.grid;

import dev.residuum.core.formula.Elementary;
import dev.residuum.core.formula.Expr;
import dev.residuum.core.formula.Program;
import dev.residuum.core.formula.Slots;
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

    private final Tiles tiles;
    private final Program program;
    private final int[] fields;
    private final int[] slots;
    private final StencilInputs.Input[] inputs;
    private final int cost;

    /** One for each thread that is at work. */
    private final Deque<Program.Evaluator> idle = new ConcurrentLinkedDeque<>();

    /** Each formula gives the field of the result that is its key. */
    public StencilKernel(StencilInputs variables, Map<Integer, Expr> formulas) {
        tiles = variables.tiles;
        fields = formulas.keySet().stream().mapToInt(field -> field).sorted().toArray();
        Elementary functions = new Elementary(StencilInputs::varies);
        program = new Program(
                Arrays.stream(fields)
                        .mapToObj(formulas::get)
                        .map(functions::expand)
                        .toList(),
                StencilInputs::varies);
        slots = Arrays.stream(program.slots()).filter(StencilInputs::varies).toArray();
        inputs = Arrays.stream(slots).mapToObj(variables::input).toArray(StencilInputs.Input[]::new);
        cost = program.cost() + 2 * slots.length;
    }

    /** The cost of a node, in additions. */
    public int cost() {
        return cost;
    }

    /** No field that is read may be one that is written. */
    public void run(double time, double[] numbers, double[][] vectors, double[] out) {
        Parallel.range(tiles.count, (long) tiles.longest * (1 + cost / ADDITIONS_PER_POINT), (from, to) -> {
            Program.Evaluator evaluator =
                    Objects.requireNonNullElseGet(idle.poll(), () -> program.wideEvaluator(tiles.longest));
            evaluator.set(Slots.TIME, time);
            for (int index = 0; index < numbers.length; index++) {
                evaluator.set(StencilInputs.numberSlot(index), numbers[index]);
            }
            for (int tile = from; tile < to; tile++) {
                run(evaluator, tile, vectors, out);
            }
            idle.push(evaluator);
        });
        Checkpoint.pass();
    }

    private void run(Program.Evaluator evaluator, int tile, double[][] vectors, double[] out) {
        int nodes = tiles.shape.nodes();
        for (int i = 0; i < slots.length; i++) {
            if (inputs[i] instanceof StencilInputs.Coefficient coefficient) {
                evaluator.bind(slots[i], coefficient.byTile().get(tile), 0);
            } else if (inputs[i] instanceof StencilInputs.Neighbour neighbour) {
                int direct = neighbour.nodes().direct[tile];
                double[] values = vectors[neighbour.vector()];
                if (direct >= 0) {
                    evaluator.bind(slots[i], values, neighbour.field() * nodes + direct);
                } else {
                    neighbour.nodes().gather(tile, values, neighbour.field() * nodes, evaluator.input(slots[i]));
                }
            }
        }
        int first = tiles.firstNode(tile);
        for (int index = 0; index < fields.length; index++) {
            evaluator.bindOutput(index, out, fields[index] * nodes + first);
        }
        evaluator.run(tiles.length(tile));
    }
}
