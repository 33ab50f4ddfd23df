package dev.residuum.core.linear;

import dev.residuum.core.kernel.Checkpoint;
import dev.residuum.core.kernel.Parallel;
import dev.residuum.core.kernel.Scratch;
import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** Finds the connected pieces of a stencil that nothing anchors. It joins whole runs of linked nodes, of which a grid row has few. */
final class FloatingPieces {
    private final Stencil matrix;
    private final int nx;
    /** For each grid row, where its runs start, and then its length. Fixed nodes make runs of their own. */
    private final int[][] starts;
    /** The number of each grid row's first run. */
    private final int[] firstRun;
    /** A forest of the runs, whose last entry stands for all that is anchored. */
    private final int[] root;

    private final int ground;

    FloatingPieces(Stencil matrix) {
        this.matrix = matrix;
        nx = matrix.shape().nx();
        starts = new int[matrix.shape().rows()][];
        Parallel.range(starts.length, nx, (from, to) -> {
            int[] found = new int[nx + 1];
            for (int r = from; r < to; r++) {
                starts[r] = runs(r, found);
            }
        });
        firstRun = new int[starts.length + 1];
        for (int r = 0; r < starts.length; r++) {
            firstRun[r + 1] = firstRun[r] + starts[r].length - 1;
        }
        ground = firstRun[starts.length];
        root = IntStream.rangeClosed(0, ground).toArray();
    }

    private int[] runs(int r, int[] found) {
        double[] east = matrix.row(r, Offset.along(0, 1));
        BitSet fixed = matrix.fixed().get(r * nx, (r + 1) * nx);
        int count = 0;
        for (int i = 0; i < nx; ) {
            found[count++] = i;
            if (fixed.get(i)) {
                i = fixed.nextClearBit(i);
                continue;
            }
            int last = (fixed.nextSetBit(i) < 0 ? nx : fixed.nextSetBit(i)) - 1;
            while (i < last && east[i] != 0) {
                i++;
            }
            i++;
        }
        found[count++] = nx;
        return Arrays.copyOf(found, count);
    }

    List<int[]> find() {
        for (int r = 0; r < starts.length; r++) {
            Checkpoint.pass();
            for (int run = 0; run < starts[r].length - 1; run++) {
                if (matrix.fixed().get(r * nx + starts[r][run])) {
                    join(firstRun[r] + run, ground);
                } else {
                    joinNeighbours(r, run);
                }
            }
        }
        for (int r = 0; r < starts.length; r++) {
            anchorByExcess(r);
        }
        Map<Integer, IntStream.Builder> floating = new LinkedHashMap<>();
        for (int r = 0; r < starts.length; r++) {
            for (int run = 0; run < starts[r].length - 1; run++) {
                int piece = top(firstRun[r] + run);
                if (piece != ground) {
                    IntStream.range(r * nx + starts[r][run], r * nx + starts[r][run + 1])
                            .forEach(floating.computeIfAbsent(piece, any -> IntStream.builder()));
                }
            }
        }
        return floating.values().stream().map(piece -> piece.build().toArray()).toList();
    }

    private void joinNeighbours(int r, int run) {
        for (int entry = 1; entry < matrix.offsets().size(); entry++) {
            Offset offset = matrix.offsets().get(entry);
            int row = offset.rowFrom(matrix.shape(), r);
            double[] coefficients = matrix.row(r)[entry];
            for (int i = starts[r][run]; row >= 0 && i < starts[r][run + 1]; i++) {
                int column = coefficients[i] == 0 ? -1 : matrix.shape().wrap(0, i + offset.x());
                if (column >= 0) {
                    int place = Arrays.binarySearch(starts[row], column);
                    int other = place >= 0 ? place : -place - 2;
                    join(firstRun[r] + run, firstRun[row] + other);
                    i += starts[row][other + 1] - column - 1;
                }
            }
        }
    }

    private void anchorByExcess(int r) {
        double[] excess = null;
        for (int run = 0; run < starts[r].length - 1; run++) {
            if (top(firstRun[r] + run) != ground) {
                excess = excess == null ? matrix.excess(r, Scratch.row(0, nx)) : excess;
                if (Arrays.stream(excess, starts[r][run], starts[r][run + 1]).anyMatch(sum -> sum != 0)) {
                    join(firstRun[r] + run, ground);
                }
            }
        }
    }

    private void join(int run, int other) {
        int first = top(run);
        int second = top(other);
        root[Math.min(first, second)] = Math.max(first, second);
    }

    private int top(int run) {
        while (root[run] != run) {
            root[run] = root[root[run]];
            run = root[run];
        }
        return run;
    }
}
