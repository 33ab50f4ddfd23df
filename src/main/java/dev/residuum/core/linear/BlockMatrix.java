package dev.residuum.core.linear;

import dev.residuum.core.kernel.Kernels;
import dev.residuum.core.kernel.Vectors;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;

/** The matrix of coupled fields: a stencil for each pair that is coupled. Vectors hold one field after another. */
public final class BlockMatrix implements Matrix {
    /** How the equations of field {@code row} depend on field {@code column}. */
    public record Block(int row, int column, Stencil stencil) {}

    private final List<Block> blocks;
    private final int fields;
    private final int nodes;
    private final BitSet fixed;
    private final Map<Integer, Integer> borrowed;
    private final double[] in;
    private final double[] out;

    /** Every field must have its diagonal block. */
    public BlockMatrix(List<Block> blocks, int fields, BitSet fixed) {
        this(blocks, fields, fixed, Map.of());
    }

    /** Some rows hold the equation of a fixed place at the same node; the map gives that place for each. */
    public BlockMatrix(List<Block> blocks, int fields, BitSet fixed, Map<Integer, Integer> borrowed) {
        this.borrowed = borrowed;
        this.blocks = blocks;
        this.fields = fields;
        this.fixed = fixed;
        nodes = blocks.get(0).stencil.size();
        in = new double[nodes];
        out = new double[nodes];
    }

    public Map<Integer, Integer> borrowed() {
        return borrowed;
    }

    /** A right side with each borrowed row back among its own field's. */
    public double[] byEquation(double[] b) {
        double[] sorted = borrowed.isEmpty() ? b : b.clone();
        borrowed.forEach((place, lender) -> {
            sorted[lender] = b[place];
            sorted[place] = 0;
        });
        return sorted;
    }

    /** All blocks of a matrix on a grid. */
    public static List<Block> blocks(Matrix matrix) {
        return matrix instanceof BlockMatrix coupled ? coupled.blocks : List.of(new Block(0, 0, (Stencil) matrix));
    }

    /** The diagonal blocks of a matrix on a grid, which is one block if there is one field. */
    public static List<Stencil> diagonalBlocks(Matrix matrix) {
        return blocks(matrix).stream()
                .filter(block -> block.row == block.column)
                .map(Block::stencil)
                .toList();
    }

    /** Solves for one field after another, each by its own preconditioner and with the earlier fields' effect. */
    public Preconditioner fieldByField(List<Preconditioner> inverses) {
        double[] rest = new double[nodes];
        return (r, z) -> {
            for (int field = 0; field < fields; field++) {
                System.arraycopy(r, field * nodes, rest, 0, nodes);
                for (Block block : blocks) {
                    if (block.row == field && block.column < field) {
                        block.stencil.residual(rest, part(z, block.column), rest);
                    }
                }
                inverses.get(field).apply(rest, out);
                System.arraycopy(out, 0, z, field * nodes, nodes);
            }
        };
    }

    private double[] part(double[] x, int field) {
        System.arraycopy(x, field * nodes, in, 0, nodes);
        return in;
    }

    @Override
    public int size() {
        return fields * nodes;
    }

    @Override
    public BitSet fixed() {
        return fixed;
    }

    @Override
    public void apply(double[] x, double[] y) {
        Vectors.clear(y);
        for (Block block : blocks) {
            block.stencil.apply(part(x, block.column), out);
            Kernels.BEST.add(y, block.row * nodes, 1, out, 0, nodes);
        }
    }

    /** y = A x without the blocks that couple one field to another. */
    void applyWithinFields(double[] x, double[] y) {
        for (Block block : blocks) {
            if (block.row == block.column) {
                block.stencil.apply(part(x, block.column), out);
                System.arraycopy(out, 0, y, block.row * nodes, nodes);
            }
        }
    }

    @Override
    public double residualNorm(double[] b, double[] x) {
        double[] r = new double[size()];
        residual(b, x, r);
        return Vectors.norm(r);
    }

    @Override
    public double magnitude(double[] x) {
        return blocks.stream()
                .mapToDouble(block -> block.stencil.magnitude(part(x, block.column)))
                .reduce(0, Math::hypot);
    }

    @Override
    public double[] diagonal() {
        return diagonalBlocks(this).stream()
                .flatMapToDouble(block -> Arrays.stream(block.diagonal()))
                .toArray();
    }

    @Override
    public BlockMatrix plusDiagonal(double[] extra) {
        return new BlockMatrix(
                blocks.stream()
                        .map(block -> block.row != block.column
                                ? block
                                : new Block(block.row, block.row, block.stencil.plusDiagonal(part(extra, block.row))))
                        .toList(),
                fields,
                fixed,
                borrowed);
    }

    @Override
    public SparseMatrix sparse() {
        SparseBuilder matrix = new SparseBuilder(size(), size(), 5 * size());
        for (int row = 0; row < size(); row++) {
            int i = row;
            for (Block block : blocks) {
                if (block.row == row / nodes) {
                    block.stencil.forEach(row % nodes, (node, neighbour, a) -> {
                        int j = block.column * nodes + neighbour;
                        if (i == j || !fixed.get(j)) {
                            matrix.add(j, a);
                        }
                    });
                }
            }
            matrix.endRow();
        }
        return matrix.build(fixed);
    }
}
