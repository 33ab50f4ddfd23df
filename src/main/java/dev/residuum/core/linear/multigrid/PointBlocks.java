package dev.residuum.core.linear.multigrid;

import dev.residuum.core.grid.Shape;
import dev.residuum.core.kernel.Parallel;
import dev.residuum.core.linear.BlockMatrix;
import dev.residuum.core.linear.Offset;
import dev.residuum.core.linear.SparseBuilder;
import dev.residuum.core.linear.SparseMatrix;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;

/**
 * A sparse matrix of small dense blocks, one for each pair of nodes that are coupled; vectors hold one node after another. Its
 * rows are equations and its columns unknowns. At each node as many of the one are absent as of the other, and those are
 * paired by a 1.
 */
final class PointBlocks {
    final Shape shape;
    final int fields;
    final BitSet absentEquations;
    final BitSet absentUnknowns;
    final int[] start;
    int[] column;
    double[] value;
    /** For each node, where its own block is. */
    final int[] diagonal;

    private final int area;
    /** While a row is built: where the block of each column is, if that is not before the row's start. */
    private final int[] places;

    private int count;
    private int rows;

    PointBlocks(Shape shape, int fields, BitSet absentEquations, BitSet absentUnknowns, int blocksPerRow) {
        this.shape = shape;
        this.fields = fields;
        this.absentEquations = absentEquations;
        this.absentUnknowns = absentUnknowns;
        area = fields * fields;
        start = new int[shape.nodes() + 1];
        diagonal = new int[shape.nodes()];
        column = new int[blocksPerRow * shape.nodes()];
        value = new double[Math.multiplyExact(area, column.length)];
        places = new int[shape.nodes()];
        Arrays.fill(places, -1);
    }

    static PointBlocks of(BlockMatrix matrix) {
        List<BlockMatrix.Block> blocks = BlockMatrix.blocks(matrix);
        Shape shape = blocks.get(0).stencil().shape();
        int nodes = shape.nodes();
        int fields = matrix.size() / nodes;
        BitSet unknowns = new BitSet();
        matrix.fixed().stream().forEach(at -> unknowns.set(at % nodes * fields + at / nodes));
        BitSet equations = (BitSet) unknowns.clone();
        matrix.borrowed().forEach((place, lender) -> {
            equations.set(place % nodes * fields + place / nodes);
            equations.clear(lender % nodes * fields + lender / nodes);
        });
        List<Offset> offsets = blocks.stream()
                .flatMap(block -> block.stencil().offsets().stream())
                .distinct()
                .toList();
        int[][] positions = blocks.stream()
                .map(block -> block.stencil().offsets().stream()
                        .mapToInt(offsets::indexOf)
                        .toArray())
                .toArray(int[][]::new);
        PointBlocks result = new PointBlocks(shape, fields, equations, unknowns, offsets.size());
        int[] neighbours = new int[offsets.size()];
        for (int r = 0; r < shape.rows(); r++) {
            int row = r;
            int[] sources = offsets.stream()
                    .mapToInt(offset -> offset.rowFrom(shape, row))
                    .toArray();
            for (int i = 0, node = r * shape.nx(); i < shape.nx(); i++, node++) {
                for (int o = 0; o < neighbours.length; o++) {
                    int x = shape.wrap(0, i + offsets.get(o).x());
                    neighbours[o] = sources[o] < 0 || x < 0 ? -1 : sources[o] * shape.nx() + x;
                }
                for (int b = 0; b < positions.length; b++) {
                    BlockMatrix.Block block = blocks.get(b);
                    if (unknowns.get(node * fields + block.row())) {
                        continue;
                    }
                    int equation = equations.get(node * fields + block.row())
                            ? matrix.borrowed().getOrDefault(block.row() * nodes + node, 0) / nodes
                            : block.row();
                    double[][] coefficients = block.stencil().row(r);
                    for (int entry = 0; entry < coefficients.length; entry++) {
                        int other = neighbours[positions[b][entry]];
                        if (coefficients[entry][i] != 0 && other >= 0) {
                            int at = result.block(other);
                            result.value[at + equation * fields + block.column()] += coefficients[entry][i];
                        }
                    }
                }
                result.endRow();
            }
        }
        return result;
    }

    /** Where the values of the present row's block in a column start. */
    int block(int node) {
        if (places[node] < start[rows]) {
            if (count == column.length) {
                column = Arrays.copyOf(column, count + count / 2 + 1);
                value = Arrays.copyOf(value, area * column.length);
            }
            places[node] = count;
            column[count++] = node;
        }
        return places[node] * area;
    }

    /** Ends a row: clears what is absent, and pairs it. */
    void endRow() {
        int own = block(rows);
        for (int e = start[rows]; e < count; e++) {
            for (int f = 0; f < fields; f++) {
                boolean noEquation = absentEquations.get(rows * fields + f);
                boolean noUnknown = absentUnknowns.get(column[e] * fields + f);
                for (int g = 0; (noEquation || noUnknown) && g < fields; g++) {
                    value[e * area + f * fields + g] *= noEquation ? 0 : 1;
                    value[e * area + g * fields + f] *= noUnknown ? 0 : 1;
                }
            }
        }
        for (int f = 0, g = rows * fields - 1; f < fields; f++) {
            if (absentEquations.get(rows * fields + f)) {
                g = absentUnknowns.nextSetBit(g + 1);
                value[own + f * fields + g - rows * fields] = 1;
            }
        }
        diagonal[rows] = own / area;
        start[++rows] = count;
    }

    /** Where block (i, j) is, or −1. */
    int find(int i, int j) {
        for (int e = start[i]; e < start[i + 1]; e++) {
            if (column[e] == j) {
                return e;
            }
        }
        return -1;
    }

    /** out[at…] −= the block at a place of some values, times x[from…]. */
    void subtract(double[] blocks, int block, double[] x, int from, double[] out, int at) {
        int a = block * area;
        if (fields == 2) {
            out[at] -= blocks[a] * x[from] + blocks[a + 1] * x[from + 1];
            out[at + 1] -= blocks[a + 2] * x[from] + blocks[a + 3] * x[from + 1];
            return;
        }
        for (int f = 0; f < fields; f++) {
            double sum = 0;
            for (int g = 0; g < fields; g++) {
                sum += blocks[a++] * x[from + g];
            }
            out[at + f] -= sum;
        }
    }

    void residual(double[] b, double[] x, double[] r) {
        Parallel.range(shape.nodes(), 4L * area, (from, to) -> {
            System.arraycopy(b, from * fields, r, from * fields, (to - from) * fields);
            for (int i = from; i < to; i++) {
                for (int e = start[i]; e < start[i + 1]; e++) {
                    subtract(value, e, x, column[e] * fields, r, i * fields);
                }
            }
        });
    }

    /**
     * Adds to each field just the diffusion that its centered convection lacks, on which sweeps would diverge. Returns the part of
     * the nodes that needed some.
     */
    double upwind() {
        int changed = 0;
        for (int i = 0; i < shape.nodes(); i++) {
            boolean needed = false;
            for (int e = start[i]; e < start[i + 1]; e++) {
                for (int f = 0; f < area && column[e] != i; f += fields + 1) {
                    int back = value[e * area + f] > 0 && value[diagonal[i] * area + f] > 0 ? find(column[e], i) : -1;
                    double added = back < 0
                            ? 0
                            : Math.min(value[e * area + f], (value[e * area + f] - value[back * area + f]) / 2);
                    if (back >= 0 && added > 1e-3 * value[diagonal[i] * area + f] && value[back * area + f] < 0) {
                        value[e * area + f] -= added;
                        value[back * area + f] -= added;
                        value[diagonal[i] * area + f] += added;
                        value[diagonal[column[e]] * area + f] += added;
                        needed = true;
                    }
                }
            }
            changed += needed ? 1 : 0;
        }
        return changed / (double) shape.nodes();
    }

    /** For each axis, how strongly the fields diffuse along it beside their diagonals, summed over a sample of the nodes. */
    double[] strengths() {
        double[] sums = new double[3];
        for (int i = 0; i < shape.nodes(); i += 7) {
            for (int f = 0; f < area; f += fields + 1) {
                double own = value[diagonal[i] * area + f];
                for (int e = start[i]; e < start[i + 1] && own != 0; e++) {
                    for (int axis = 0; axis < 3; axis++) {
                        sums[axis] -= shape.index(column[e], axis) == shape.index(i, axis)
                                ? 0
                                : Math.max(-1, Math.min(1, value[e * area + f] / own));
                    }
                }
            }
        }
        Arrays.setAll(sums, axis -> Math.abs(sums[axis]));
        return sums;
    }

    SparseMatrix sparse() {
        SparseBuilder matrix = new SparseBuilder(shape.nodes() * fields, shape.nodes() * fields, count * area);
        for (int row = 0; row < shape.nodes() * fields; row++) {
            for (int e = start[row / fields]; e < start[row / fields + 1]; e++) {
                for (int g = 0; g < fields; g++) {
                    matrix.add(column[e] * fields + g, value[e * area + row % fields * fields + g]);
                }
            }
            matrix.endRow();
        }
        return matrix.build(new BitSet());
    }
}
