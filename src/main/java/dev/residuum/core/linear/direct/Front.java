package dev.residuum.core.linear.direct;

import dev.residuum.core.kernel.Kernels;
import dev.residuum.core.kernel.Parallel;
import dev.residuum.core.linear.SparseMatrix;
import java.util.Arrays;
import java.util.List;

/**
 * The dense matrix in which one separator is eliminated, as L D U with pivots from the diagonal. It is kept as lower triangles:
 * that of the matrix and, unless the two are the same, that of its transpose.
 */
final class Front {
    /** Narrower panels are eliminated a column at a time. */
    private static final int PANEL = 8;

    final int from;
    final int width;
    /** The later places that the separator is coupled to once its subtree is eliminated, in rising order. */
    final int[] boundary;

    final List<Front> children;

    private final int size;
    /** For each triangle, the separator's columns; they become L and Uᵀ. */
    private double[][] panels = {};
    /** For each triangle, what the elimination adds among the boundary, until the parent has taken it. */
    private double[][] updates = {};

    Front(int from, int to, int[] boundary, List<Front> children) {
        this.from = from;
        this.width = to - from;
        this.boundary = boundary;
        this.children = children;
        size = width + boundary.length;
    }

    /** The entries of one triangle's factor. */
    long entries() {
        return (long) size * width;
    }

    long updateEntries() {
        return (long) boundary.length * boundary.length;
    }

    double multiplications() {
        return (double) width * size * size / 2;
    }

    /** Sums the matrix's entries and the children's updates. For each triangle, the rows of a matrix are its columns. */
    void assemble(List<SparseMatrix> triangles, int[] order, int[] place) {
        panels = new double[triangles.size()][Math.toIntExact(entries())];
        updates = new double[triangles.size()][Math.toIntExact(updateEntries())];
        for (int t = 0; t < panels.length; t++) {
            SparseMatrix matrix = triangles.get(t);
            for (int j = 0; j < width; j++) {
                int unknown = order[from + j];
                for (int e = matrix.start()[unknown]; e < matrix.start()[unknown + 1]; e++) {
                    int at = place[matrix.column()[e]];
                    if (at >= from + j) {
                        panels[t][local(at) + size * j] = matrix.value()[e];
                    }
                }
            }
        }
        children.forEach(this::extendAdd);
    }

    private int local(int place) {
        return place < from + width ? place - from : width + Arrays.binarySearch(boundary, place);
    }

    private void extendAdd(Front child) {
        int n = child.boundary.length;
        int[] local = new int[n];
        for (int i = 0; i < n; i++) {
            local[i] = local(child.boundary[i]);
        }
        Parallel.range(n, n / 4, (first, end) -> {
            for (int t = 0; t < panels.length; t++) {
                double[] source = child.updates[t];
                for (int j = first; j < end; j++) {
                    double[] target = local[j] < width ? panels[t] : updates[t];
                    int at = local[j] < width ? size * local[j] : boundary.length * (local[j] - width) - width;
                    for (int i = j; i < n; i++) {
                        target[at + local[i]] += source[i + n * j];
                    }
                }
            }
        });
        child.updates = new double[0][];
    }

    /** Writes the pivots to their places. A zero among them leaves factors that are not finite. */
    void eliminate(double[] pivots) {
        eliminate(0, width, pivots);
        for (int t = 0; t < panels.length; t++) {
            new DenseBlock(updates[t], 0, boundary.length)
                    .subtract(
                            boundary.length,
                            boundary.length,
                            width,
                            panel(t, width, 0),
                            pivots,
                            from,
                            panel(other(t), width, 0));
        }
    }

    private void eliminate(int first, int end, double[] pivots) {
        if (end - first <= PANEL) {
            for (int k = first; k < end; k++) {
                eliminateColumn(k, end, pivots);
            }
            return;
        }
        int middle = first + ((end - first) / 2 + PANEL - 1) / PANEL * PANEL;
        eliminate(first, middle, pivots);
        for (int t = 0; t < panels.length; t++) {
            panel(t, middle, middle)
                    .subtract(
                            size - middle,
                            end - middle,
                            middle - first,
                            panel(t, middle, first),
                            pivots,
                            from + first,
                            panel(other(t), middle, first));
        }
        eliminate(middle, end, pivots);
    }

    private void eliminateColumn(int k, int end, double[] pivots) {
        double pivot = panels[0][k + size * k];
        pivots[from + k] = pivot;
        double inverse = 1 / pivot;
        for (double[] panel : panels) {
            for (int at = k + 1 + size * k; at < size * (k + 1); at++) {
                panel[at] *= inverse;
            }
        }
        for (int t = 0; t < panels.length; t++) {
            for (int j = k + 1; j < end; j++) {
                Kernels.BEST.add(
                        panels[t],
                        j + size * j,
                        -pivot * panels[other(t)][j + size * k],
                        panels[t],
                        j + size * k,
                        size - j);
            }
        }
    }

    private int other(int triangle) {
        return panels.length - 1 - triangle;
    }

    private DenseBlock panel(int triangle, int row, int column) {
        return new DenseBlock(panels[triangle], row + size * column, size);
    }

    /** This front's step of x ← L⁻¹ x. */
    void forward(double[] x, double[] work) {
        System.arraycopy(x, from, work, 0, width);
        Arrays.fill(work, width, size, 0);
        for (int k = 0; k < width; k++) {
            Kernels.BEST.add(work, k + 1, -work[k], panels[0], k + 1 + size * k, size - k - 1);
        }
        System.arraycopy(work, 0, x, from, width);
        for (int i = 0; i < boundary.length; i++) {
            x[boundary[i]] += work[width + i];
        }
    }

    /** This front's step of x ← U⁻¹ x. */
    void backward(double[] x, double[] work) {
        double[] upper = panels[other(0)];
        for (int i = 0; i < boundary.length; i++) {
            work[width + i] = x[boundary[i]];
        }
        for (int k = width - 1; k >= 0; k--) {
            double even = 0;
            double odd = 0;
            int i = size - 1;
            for (; i > k + 1; i -= 2) {
                even += upper[i + size * k] * work[i];
                odd += upper[i - 1 + size * k] * work[i - 1];
            }
            work[k] = x[from + k] - even - odd - (i > k ? upper[i + size * k] * work[i] : 0);
        }
        System.arraycopy(work, 0, x, from, width);
    }
}
