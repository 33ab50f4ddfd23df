package dev.residuum.core.grid;

import dev.residuum.core.formula.Expr;
import dev.residuum.core.formula.Slots;
import dev.residuum.core.kernel.Kernels;
import dev.residuum.core.kernel.Parallel;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The variables that the formulas of {@link StencilKernel}s are written in: neighbours' values, coefficients, and numbers. */
public final class StencilInputs {
    private static final int FIRST_NUMBER = Slots.value(1, Slots.Kind.STATE);
    private static final int MOST_NUMBERS = 32;
    private static final int FIRST_ROW = FIRST_NUMBER + MOST_NUMBERS;

    /** Coefficients that differ by no more than this part are one number; the rest is the rounding of their assembly. */
    private static final double ROUNDING = 1e-15;

    /** What a variable that varies from node to node stands for. */
    sealed interface Input {}

    /** A field of one of the vectors, at an offset. */
    record Neighbour(int vector, int field, Tiles.Shifted nodes) implements Input {}

    /** A field of an intermediate, at an offset. */
    record Computed(Intermediate of, int field, TileShift nodes) implements Input {}

    /** Stored values; equal tiles are one array, so a coefficient that only the sides change stays in cache. */
    record Coefficient(List<double[]> byTile) implements Input {}

    final Tiles tiles;
    private final List<Input> inputs = new ArrayList<>();
    private final Map<List<Integer>, Tiles.Shifted> shifts = new HashMap<>();
    private final Map<List<Integer>, TileShift> tileShifts = new HashMap<>();
    private final Map<Content, double[]> stored = new ConcurrentHashMap<>();

    /** A tile's values as a key. A few of them tell most tiles apart. */
    private record Content(double[] values) {
        @Override
        public boolean equals(@Nullable Object other) {
            return other instanceof Content that && Arrays.equals(values, that.values);
        }

        @Override
        public int hashCode() {
            int hash = 0;
            for (int i = 0; i < values.length; i += 7) {
                hash = 31 * hash + Double.hashCode(values[i]);
            }
            return hash;
        }
    }

    /**
     * Formulas that others read at several offsets, such as the fluxes through a cell's faces. A kernel computes them a tile
     * at a time as it needs them, and keeps only the last few tiles, so they are computed once and never reach main memory.
     */
    public final class Intermediate {

        final List<Expr> formulas;

        private Intermediate(List<Expr> formulas) {
            this.formulas = formulas;
        }

        /** One of the formulas so many nodes along an axis. Past an end that is not periodic, it is the value at that end. */
        public Expr at(int field, int axis, int steps) {
            if (formulas.get(field).isConstant()) {
                return formulas.get(field);
            }
            List<Integer> offset = IntStream.range(0, 3)
                    .mapToObj(along -> along == axis ? steps : 0)
                    .toList();
            return variable(new Computed(
                    this,
                    field,
                    tileShifts.computeIfAbsent(offset, by -> new TileShift(tiles, by.get(0), by.get(1), by.get(2)))));
        }
    }

    public StencilInputs(Shape shape) {
        tiles = new Tiles(shape);
    }

    static boolean varies(int slot) {
        return slot >= FIRST_ROW;
    }

    static int numberSlot(int index) {
        return FIRST_NUMBER + Objects.checkIndex(index, MOST_NUMBERS);
    }

    Input input(int slot) {
        return inputs.get(slot - FIRST_ROW);
    }

    /** One of the numbers that each run is given. The time is {@link Slots#TIME}. */
    public Expr number(int index) {
        return Expr.variable(numberSlot(index));
    }

    /** A field of one of the vectors that each run is given, at the node. */
    public Expr at(int vector, int field) {
        return at(vector, field, 0, 0, 0);
    }

    /** The same at an offset. Past the end of an axis that is not periodic, it is the value at that end. */
    public Expr at(int vector, int field, int dx, int dy, int dz) {
        return variable(new Neighbour(
                vector, field, shifts.computeIfAbsent(List.of(dx, dy, dz), any -> tiles.new Shifted(dx, dy, dz))));
    }

    public Intermediate intermediate(List<Expr> formulas) {
        return new Intermediate(List.copyOf(formulas));
    }

    private Expr variable(Input input) {
        if (!inputs.contains(input)) {
            inputs.add(input);
        }
        return Expr.variable(FIRST_ROW + inputs.indexOf(input));
    }

    /** A value for each node that never changes; a constant if it is the same wherever it matters, and zero where it does not. */
    public Expr coefficient(NodeRows values) {
        double[][] byTile = new double[tiles.count][];
        double[] extent = {Double.POSITIVE_INFINITY, Double.NEGATIVE_INFINITY};
        Parallel.range(tiles.count, 4L * tiles.longest, (from, to) -> {
            double[] own = fill(values, from, to, byTile);
            synchronized (extent) {
                extent[0] = Math.min(extent[0], own[0]);
                extent[1] = Math.max(extent[1], own[1]);
            }
        });
        if (extent[0] > extent[1]) {
            return Expr.ZERO;
        }
        return isOneNumber(extent[0], extent[1])
                ? Expr.constant(extent[1])
                : variable(new Coefficient(List.of(byTile)));
    }

    /** The same for values that depend only on the index along one axis. */
    public Expr coefficient(int axis, IntToDoubleFunction byIndex) {
        DoubleSummaryStatistics values = IntStream.range(0, tiles.shape.size(axis))
                .mapToDouble(byIndex)
                .filter(value -> !Double.isNaN(value))
                .summaryStatistics();
        return isOneNumber(values.getMin(), values.getMax())
                ? Expr.constant(values.getMax())
                : coefficient(NodeRows.along(tiles.shape, axis, byIndex));
    }

    private static boolean isOneNumber(double least, double greatest) {
        return least == greatest
                || (least < greatest && greatest - least <= ROUNDING * Math.min(Math.abs(least), Math.abs(greatest)));
    }

    /** Stores some tiles, and gives the least and the greatest of their values. */
    private double[] fill(NodeRows values, int from, int to, double[][] byTile) {
        double[] extent = {Double.POSITIVE_INFINITY, Double.NEGATIVE_INFINITY};
        double[] room = new double[tiles.shape.nx()];
        double[] row = room;
        for (int tile = from, last = -1; tile < to; tile++) {
            double[] content = new double[tiles.length(tile)];
            for (int r = tiles.firstRow(tile), at = 0; r < tiles.endRow(tile); r++, at += tiles.width(tile)) {
                row = r == last ? row : values.row(r, room);
                last = r;
                System.arraycopy(row, tiles.from(tile), content, at, tiles.width(tile));
            }
            for (int i = 0; i < content.length; i++) {
                if (Double.isNaN(content[i])) {
                    content[i] = 0;
                } else if (content[i] < extent[0] || content[i] > extent[1]) {
                    Kernels.BEST.extend(extent, content, i, i + 1);
                }
            }
            byTile[tile] = stored.computeIfAbsent(new Content(content), Content::values);
        }
        return extent;
    }

    /** Whether a formula reads any of the vectors that a run is given. */
    public boolean readsVectors(Expr formula) {
        return formula.usesAny(slot -> varies(slot)
                && (input(slot) instanceof Neighbour
                        || (input(slot) instanceof Computed computed
                                && readsVectors(computed.of.formulas.get(computed.field)))));
    }

    /** The memory of the coefficients, in doubles for each node. */
    public double storedPerNode() {
        return (double) stored.size() * tiles.longest / tiles.shape.nodes();
    }
}
