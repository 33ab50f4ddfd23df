package dev.residuum.format.result;

import dev.residuum.core.grid.Axis;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * The part of a stored result that a download holds.
 *
 * @param indices the chosen nodes along each of three axes
 * @param shown the axes that are not sliced away; a linear system has none
 * @param snapshots the files of all snapshots that a format with a time axis should hold
 * @param times of all the job's snapshots; empty for a steady problem
 */
public record View(
        GridFile file,
        List<String> fields,
        int[][] indices,
        int[] shown,
        List<Path> snapshots,
        List<Double> times,
        Blob.Opener opener) {

    public View(
            GridFile file,
            List<String> fields,
            int[][] indices,
            int[] shown,
            List<Path> snapshots,
            List<Double> times) {
        this(file, fields, indices, shown, snapshots, times, Blob::of);
    }

    /** The same, with its snapshots kept elsewhere than in files. */
    public View openedBy(Blob.Opener other) {
        return new View(file, fields, indices, shown, snapshots, times, other);
    }

    /** Takes every so-manyth node, and on each axis that has a place in {@code slices} only the node nearest to it. */
    public static View of(
            GridFile file,
            List<String> fields,
            int stride,
            Map<Integer, Double> slices,
            List<Path> snapshots,
            List<Double> times) {
        int[][] indices = new int[3][];
        for (int d = 0; d < 3; d++) {
            int size = d < file.axes().size() ? file.axes().get(d).size() : d == 0 ? file.length() : 1;
            Double place = slices.get(d);
            indices[d] = place != null
                    ? new int[] {nearest(file.axes().get(d), place)}
                    : IntStream.rangeClosed(0, (size - 1) / stride)
                            .map(i -> i * stride)
                            .toArray();
        }
        return new View(
                file,
                fields,
                indices,
                IntStream.range(0, file.axes().size())
                        .filter(d -> !slices.containsKey(d))
                        .toArray(),
                snapshots,
                times);
    }

    private static int nearest(Axis axis, double place) {
        int i = axis.interval(place);
        return (place - axis.node(i) <= axis.spacing(i) / 2 ? i : i + 1) % axis.size();
    }

    /** The lengths of the array, the slowest index first. */
    int[] shape() {
        return shown.length == 0
                ? new int[] {indices[0].length}
                : IntStream.range(0, shown.length)
                        .map(m -> indices[shown[shown.length - 1 - m]].length)
                        .toArray();
    }

    /** Whether no node is left out. */
    public boolean isWhole() {
        return count() == file.length();
    }

    long count() {
        return (long) indices[0].length * indices[1].length * indices[2].length;
    }

    /** The place of the m-th chosen node on an axis: its row number in a linear system, and 0 on an axis that is not there. */
    double place(int axis, int m) {
        return axis < file.axes().size() ? file.axes().get(axis).node(indices[axis][m]) : indices[axis][m];
    }

    /** The number of the m-th chosen node in the stored grid. */
    int node(int i, int j, int k) {
        List<Axis> axes = file.axes();
        return indices[0][i]
                + (axes.size() < 2
                        ? 0
                        : axes.get(0).size() * (indices[1][j] + axes.get(1).size() * indices[2][k]));
    }

    /** Receives the chosen nodes in order. */
    interface Nodes {
        void accept(int i, int j, int k) throws IOException;
    }

    void forEach(Nodes receiver) throws IOException {
        for (int k = 0; k < indices[2].length; k++) {
            for (int j = 0; j < indices[1].length; j++) {
                for (int i = 0; i < indices[0].length; i++) {
                    receiver.accept(i, j, k);
                }
            }
        }
    }

    /** Writes one field of a snapshot as binary doubles. */
    void writeValues(GridFile snapshot, String field, ByteOrder order, OutputStream out) throws IOException {
        IntToDoubleFunction values = snapshot.field(field);
        ByteBuffer buffer = ByteBuffer.allocate(1 << 16).order(order);
        forEach((i, j, k) -> {
            if (!buffer.putDouble(values.applyAsDouble(node(i, j, k))).hasRemaining()) {
                out.write(buffer.clear().array());
            }
        });
        out.write(buffer.array(), 0, buffer.position());
    }

    void writePlaces(int axis, DataOutputStream out) throws IOException {
        for (int m = 0; m < indices[axis].length; m++) {
            out.writeDouble(place(axis, m));
        }
    }
}
