package dev.residuum.core.linear;

import dev.residuum.core.grid.Shape;
import dev.residuum.core.kernel.Checkpoint;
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
        for (int r = 0; r < rows.length; r++) {
            Integer original = firstUse.putIfAbsent(row(r), r);
            BitSet held = fixed.get(r * shape.nx(), (r + 1) * shape.nx());
            if (original != null && held.equals(fixed.get(original * shape.nx(), (original + 1) * shape.nx()))) {
                result[r] = result[original];
                continue;
            }
            if (original != null && owned) {
                throw new IllegalStateException("a repeated row has other fixed nodes");
            }
            Checkpoint.pass();
            result[r] = new double[used.length][];
            for (int entry = 0; entry < used.length; entry++) {
                double[] given = row(r)[used[entry]];
                double[] coefficients = hold(
                        given == null ? zeros : given, held, entry == 0 ? fixedDiagonal : 0, owned && given != null);
                int mirror = opposite[entry] < 0 ? -1 : offsets.get(entry).rowFrom(shape, r);
                if (r > 0 && Arrays.equals(coefficients, result[r - 1][entry])) {
                    coefficients = result[r - 1][entry];
                } else if (mirror >= 0 && mirror < r && Arrays.equals(coefficients, result[mirror][opposite[entry]])) {
                    coefficients = result[mirror][opposite[entry]];
                }
                result[r][entry] = coefficients;
                row(r)[used[entry]] = owned ? coefficients : given;
            }
            if (r > 0 && Arrays.equals(result[r], result[r - 1], (a, b) -> a == b ? 0 : 1)) {
                result[r] = result[r - 1];
            }
        }
        return new Stencil(shape, offsets, result, fixed);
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
        for (int i = held.nextSetBit(0); i >= 0; i = held.nextSetBit(i + 1)) {
            if (Double.compare(result[i], value) != 0) {
                result = writable || result != coefficients ? result : coefficients.clone();
                result[i] = value;
            }
        }
        return result;
    }
}
