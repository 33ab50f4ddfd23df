package dev.residuum.core.linear;

import dev.residuum.core.grid.Shape;
import dev.residuum.core.kernel.Parallel;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Collects the coefficients of a {@link Stencil}. Threads may fill different grid rows at once. */
public final class StencilBuilder {
    private final Shape shape;
    private final int[] reach = new int[3];
    private final List<Offset> places = new ArrayList<>();
    private final double[][] @Nullable [] rows;

    public StencilBuilder(Shape shape, int radius) {
        this.shape = shape;
        Arrays.setAll(reach, axis -> axis == 0 || shape.size(axis) > 1 ? Math.max(1, radius) : 0);
        for (int z = -reach[2]; z <= reach[2]; z++) {
            for (int y = -reach[1]; y <= reach[1]; y++) {
                for (int x = -reach[0]; x <= reach[0]; x++) {
                    places.add(new Offset(x, y, z));
                }
            }
        }
        rows = new double[shape.rows()][][];
    }

    private int place(int x, int y, int z) {
        return x + reach[0] + (2 * reach[0] + 1) * (y + reach[1] + (2 * reach[1] + 1) * (z + reach[2]));
    }

    private int place(Offset offset) {
        return place(offset.x(), offset.y(), offset.z());
    }

    private double[][] row(int r) {
        if (rows[r] == null) {
            rows[r] = new double[places.size()][];
        }
        return rows[r];
    }

    /** The coefficients of a grid row at an offset, to be added to. */
    public double[] entry(int r, int x, int y, int z) {
        double[][] row = row(r);
        int place = place(x, y, z);
        if (row[place] == null) {
            row[place] = new double[shape.nx()];
        }
        return row[place];
    }

    public double[] entry(int r, Offset offset) {
        return entry(r, offset.x(), offset.y(), offset.z());
    }

    /** Takes finished coefficients without copying them; the builder never writes to what it was given so. */
    public void share(int r, Offset offset, double[] coefficients) {
        row(r)[place(offset)] = coefficients;
    }

    /** Forgets what has been added to a node's row. */
    public void clear(int node) {
        Arrays.stream(row(node / shape.nx()))
                .filter(Objects::nonNull)
                .forEach(coefficients -> coefficients[node % shape.nx()] = 0);
    }

    /** Adds a node's row of another builder, which has the same reach. */
    public void add(int node, StencilBuilder other) {
        double[][] source = other.row(node / shape.nx());
        for (int place = 0; place < source.length; place++) {
            if (source[place] != null) {
                entry(node / shape.nx(), places.get(place))[node % shape.nx()] += source[place][node % shape.nx()];
            }
        }
    }

    /** Declares a grid row equal to another. */
    public void repeat(int r, int original) {
        rows[r] = row(original);
    }

    /** The stencil, with identity rows at the fixed nodes. */
    public Stencil build(BitSet fixed) {
        return build(fixed, 1);
    }

    /** The stencil, whose rows at the fixed nodes hold only the given diagonal entry. */
    public Stencil build(BitSet fixed, double fixedDiagonal) {
        return build(fixed, fixedDiagonal, false);
    }

    /** As {@link #build(BitSet, double)}; if {@code owned}, no array came from {@link #share}, and none is copied. */
    public Stencil build(BitSet fixed, double fixedDiagonal, boolean owned) {
        int[] used = usedPlaces();
        List<Offset> offsets = Arrays.stream(used).mapToObj(places::get).toList();
        int[] opposite = offsets.stream()
                .mapToInt(offset -> offsets.indexOf(offset.reversed()))
                .toArray();
        double[] zeros = new double[shape.nx()];
        double[][][] result = new double[rows.length][][];
        IdentityHashMap<double[][], Integer> firstUse = new IdentityHashMap<>();
        int[] originals = new int[rows.length];
        for (int r = 0; r < rows.length; r++) {
            Integer original = firstUse.putIfAbsent(row(r), r);
            boolean repeated = original != null && inRow(fixed, r).equals(inRow(fixed, original));
            if (original != null && !repeated && owned) {
                throw new IllegalStateException("a repeated row has other fixed nodes");
            }
            originals[r] = original != null && repeated ? original : r;
        }
        Parallel.range(rows.length, (long) used.length * shape.nx(), (from, to) -> {
            for (int r = from; r < to; r++) {
                if (originals[r] == r) {
                    BitSet held = inRow(fixed, r);
                    result[r] = new double[used.length][];
                    for (int entry = 0; entry < used.length; entry++) {
                        double[] given = row(r)[used[entry]];
                        result[r][entry] = hold(
                                given == null ? zeros : given,
                                held,
                                entry == 0 ? fixedDiagonal : 0,
                                owned && given != null);
                    }
                }
            }
        });
        Arrays.setAll(result, r -> result[originals[r]]);
        shareEqualRows(result, originals, offsets, opposite);
        return new Stencil(shape, offsets, result, fixed);
    }

    private BitSet inRow(BitSet nodes, int r) {
        return nodes.get(r * shape.nx(), (r + 1) * shape.nx());
    }

    /** Makes one array of coefficients that equal those of the row before, or the opposite ones of the row that they lead to. */
    private void shareEqualRows(double[][][] result, int[] originals, List<Offset> offsets, int[] opposite) {
        int entries = offsets.size();
        // For each entry of each row: the place of an earlier one that is equal, or −1.
        int[] equal = new int[Math.multiplyExact(rows.length, entries)];
        Arrays.fill(equal, -1);
        Parallel.range(rows.length, (long) entries * shape.nx(), (from, to) -> {
            for (int r = from; r < to; r++) {
                for (int entry = 0; originals[r] == r && entry < entries; entry++) {
                    int mirror = opposite[entry] < 0 ? -1 : offsets.get(entry).rowFrom(shape, r);
                    if (r > 0 && Arrays.equals(result[r][entry], result[r - 1][entry])) {
                        equal[r * entries + entry] = (r - 1) * entries + entry;
                    } else if (mirror >= 0
                            && mirror < r
                            && Arrays.equals(result[r][entry], result[mirror][opposite[entry]])) {
                        equal[r * entries + entry] = mirror * entries + opposite[entry];
                    }
                }
            }
        });
        for (int r = 0; r < rows.length; r++) {
            for (int entry = 0; entry < entries; entry++) {
                int place = equal[r * entries + entry];
                result[r][entry] = place < 0 ? result[r][entry] : result[place / entries][place % entries];
            }
            result[r] = originals[r] < r
                    ? result[originals[r]]
                    : r > 0 && Arrays.equals(result[r], result[r - 1], (a, b) -> a == b ? 0 : 1)
                            ? result[r - 1]
                            : result[r];
        }
    }

    private int[] usedPlaces() {
        boolean[] used = new boolean[places.size()];
        for (int r = 0; r < rows.length; r++) {
            double[][] row = row(r);
            for (int place = 0; (r == 0 || row != rows[r - 1]) && place < used.length; place++) {
                used[place] |= row[place] != null;
            }
        }
        int centre = place(Offset.CENTRE);
        return IntStream.concat(
                        IntStream.of(centre),
                        IntStream.range(0, used.length).filter(place -> used[place] && place != centre))
                .toArray();
    }

    private static double[] hold(double[] coefficients, BitSet held, double value, boolean writable) {
        double[] result = coefficients;
        for (int from = held.nextSetBit(0), to; from >= 0; from = held.nextSetBit(to)) {
            to = held.nextClearBit(from);
            int i = from;
            while (!writable && i < to && Double.compare(result[i], value) == 0) {
                i++;
            }
            if (i < to) {
                result = writable || result != coefficients ? result : coefficients.clone();
                Arrays.fill(result, i, to, value);
            }
        }
        return result;
    }
}
