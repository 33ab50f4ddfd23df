package dev.residuum.core.grid;

import static java.util.Objects.requireNonNull;

import dev.residuum.core.formula.Elementary;
import dev.residuum.core.formula.Expr;
import dev.residuum.core.formula.Program;
import dev.residuum.core.formula.Slots;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.IntUnaryOperator;
import java.util.stream.Collectors;

/** Formulas of {@link StencilInputs}, compiled for one tile at a time, with the programs of the intermediates that they read. */
final class TileProgram {

    /** What one pass over the grid is given. */
    static final class Arguments {
        private final double time;
        private final double[] numbers;
        private final double[][] vectors;

        Arguments(double time, double[] numbers, double[][] vectors) {
            this.time = time;
            this.numbers = numbers;
            this.vectors = vectors;
        }
    }

    /** An intermediate's program, and how many of its tiles lie between the first and the last use of one. */
    private record Source(StencilInputs.Intermediate intermediate, TileProgram program, int kept) {}

    final Tiles tiles;
    final int outputs;

    /** The cost of a node, in additions. */
    final int cost;

    private final Program program;
    private final int[] slots;
    private final StencilInputs.Input[] inputs;
    private final List<Source> sources = new ArrayList<>();

    TileProgram(StencilInputs variables, List<Expr> formulas) {
        tiles = variables.tiles;
        outputs = formulas.size();
        Elementary functions = new Elementary(StencilInputs::varies);
        program = new Program(formulas.stream().map(functions::expand).toList(), StencilInputs::varies);
        slots = Arrays.stream(program.slots()).filter(StencilInputs::varies).toArray();
        inputs = Arrays.stream(slots).mapToObj(variables::input).toArray(StencilInputs.Input[]::new);
        Arrays.stream(inputs)
                .filter(StencilInputs.Computed.class::isInstance)
                .map(StencilInputs.Computed.class::cast)
                .collect(Collectors.groupingBy(
                        StencilInputs.Computed::of,
                        Collectors.mapping(StencilInputs.Computed::nodes, Collectors.toSet())))
                .forEach((intermediate, shifts) -> sources.add(new Source(
                        intermediate,
                        new TileProgram(variables, intermediate.formulas),
                        TileShift.span(shifts) + shifts.size() + 1)));
        cost = program.cost()
                + 2 * slots.length
                + sources.stream().mapToInt(source -> source.program.cost).sum();
    }

    /** The registers and the kept tiles of one thread. */
    final class Worker {

        private final Program.Evaluator evaluator = program.wideEvaluator(tiles.longest);
        private final Map<StencilInputs.Intermediate, TileCache> caches = sources.stream()
                .collect(Collectors.toMap(Source::intermediate, source -> new TileCache(source.program, source.kept)));
        private Arguments given = new Arguments(0, new double[0], new double[0][]);

        /** Tiles that were computed for the same arguments stay. */
        void begin(Arguments arguments) {
            if (arguments.equals(given)) {
                return;
            }
            given = arguments;
            evaluator.set(Slots.TIME, arguments.time);
            for (int index = 0; index < arguments.numbers.length; index++) {
                evaluator.set(StencilInputs.numberSlot(index), arguments.numbers[index]);
            }
            caches.values().forEach(cache -> cache.begin(arguments));
        }

        /** Writes each formula's values on a tile, from the index that a function gives it. */
        void run(int tile, double[] out, IntUnaryOperator start) {
            caches.values().forEach(TileCache::release);
            for (int i = 0; i < slots.length; i++) {
                if (inputs[i] instanceof StencilInputs.Coefficient coefficient) {
                    evaluator.bind(slots[i], coefficient.byTile().get(tile), 0);
                } else if (inputs[i] instanceof StencilInputs.Neighbour neighbour) {
                    read(slots[i], neighbour, tile);
                } else if (inputs[i] instanceof StencilInputs.Computed computed) {
                    read(slots[i], computed, tile);
                }
            }
            for (int index = 0; index < outputs; index++) {
                evaluator.bindOutput(index, out, start.applyAsInt(index));
            }
            evaluator.run(tiles.length(tile));
        }

        private void read(int slot, StencilInputs.Neighbour neighbour, int tile) {
            int direct = neighbour.nodes().direct[tile];
            int start = neighbour.field() * tiles.shape.nodes();
            double[] values = given.vectors[neighbour.vector()];
            if (direct >= 0) {
                evaluator.bind(slot, values, start + direct);
            } else {
                neighbour.nodes().gather(tile, values, start, evaluator.input(slot));
            }
        }

        private void read(int slot, StencilInputs.Computed computed, int tile) {
            TileCache cache = requireNonNull(caches.get(computed.of()));
            List<TileShift.Run> runs = computed.nodes().runs(tile);
            int start = cache.start(computed.field());
            if (runs.size() == 1) {
                evaluator.bind(
                        slot,
                        cache.hold(runs.get(0).tile()),
                        start + runs.get(0).from());
                return;
            }
            double[] row = evaluator.input(slot);
            int at = 0;
            for (TileShift.Run run : runs) {
                System.arraycopy(cache.values(run.tile()), start + run.from(), row, at, run.length());
                at += run.length();
            }
        }
    }
}
