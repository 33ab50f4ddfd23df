package dev.residuum.core.linear.direct;

import dev.residuum.core.grid.Shape;
import dev.residuum.core.kernel.Checkpoint;
import dev.residuum.core.kernel.Vectors;
import dev.residuum.core.linear.Offset;
import dev.residuum.core.linear.Preconditioner;
import dev.residuum.core.linear.Stencil;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Buneman's stable cyclic reduction, for operators whose coefficients vary along one axis only. Along another axis the
 * layers obey −u(j−1) + (2 + T) u(j) − u(j+1) = f(j), with the same T for all; in 3D, T is reduced in turn.
 *
 * <p>The reduction needs 2^k − 1 layers between known ones. Any other count, and a Neumann or periodic end, is cut into
 * such runs by a few layers, whose values come from the eigenvectors of the axis.
 */
public final class CyclicReduction implements Preconditioner {
    private final Stencil matrix;
    /** The varying axis, then those that are reduced. Work arrays are indexed in this order, the first fastest. */
    private final int[] axes;

    private final Modes[] modes;
    private final double[] lower;
    private final double[] upper;
    private final double[] diagonal;
    /** For each reduced axis, the strength of its coupling at each place on the varying axis. */
    private final double[][] coupling;

    public CyclicReduction(Stencil matrix, int varyingAxis) {
        this.matrix = matrix;
        Shape shape = matrix.shape();
        axes = IntStream.concat(
                        IntStream.of(varyingAxis),
                        IntStream.range(0, shape.dimensions()).filter(d -> d != varyingAxis))
                .toArray();
        modes = Arrays.stream(axes).mapToObj(axis -> Modes.of(matrix, axis)).toArray(Modes[]::new);
        lower = profile(Offset.along(varyingAxis, -1));
        upper = profile(Offset.along(varyingAxis, 1));
        diagonal = profile(Offset.CENTRE);
        coupling = new double[axes.length][];
        for (int level = 1; level < axes.length; level++) {
            double[] entries = profile(Offset.along(axes[level], 1));
            Vectors.add(diagonal, 2, entries);
            // A fixed node has no coupling and a zero right side, so any strength will do for it.
            coupling[level] =
                    Arrays.stream(entries).map(entry -> entry == 0 ? 1 : -entry).toArray();
        }
    }

    /** One coefficient along a line of the varying axis that lies off the sides. */
    private double[] profile(Offset offset) {
        Shape shape = matrix.shape();
        int start = Arrays.stream(axes).skip(1).map(shape::stride).sum();
        return IntStream.range(0, modes[0].points())
                .map(i -> start + i * shape.stride(axes[0]))
                .mapToDouble(node -> matrix.row(node / shape.nx(), offset)[node % shape.nx()])
                .toArray();
    }

    @Override
    public void apply(double[] r, double[] z) {
        double[] data = new double[r.length];
        int[] nodes = new int[r.length];
        for (int at = 0; at < r.length; at++) {
            double weight = 1;
            for (int level = 0, rest = at; level < axes.length; rest /= modes[level++].points()) {
                nodes[at] += rest % modes[level].points() * matrix.shape().stride(axes[level]);
                weight *= level == 0 ? 1 : modes[level].weight(rest % modes[level].points());
            }
            data[at] = r[nodes[at]] / weight;
        }
        solve(axes.length - 1, diagonal, data);
        for (int at = 0; at < r.length; at++) {
            z[nodes[at]] = data[at];
        }
        Vectors.clear(z, matrix.fixed());
    }

    /** Solves, in place, the problem in the axes up to a level, with the given diagonal on the varying axis. */
    private void solve(int level, double[] centre, double[] data) {
        Checkpoint.pass();
        if (level == 0) {
            new Tridiagonal(lower, centre, upper, modes[0].periodic()).solve(data, 0);
        } else {
            new Layers(level, centre, data.length / modes[level].points()).solve(data);
        }
    }

    private final class Layers {
        private final int level;
        private final double[] centre;
        private final int size;
        private final Modes axis;

        Layers(int level, double[] centre, int size) {
            this.level = level;
            this.centre = centre;
            this.size = size;
            this.axis = modes[level];
        }

        /** (shift + T)⁻¹ g. */
        double[] resolvent(double shift, double[] g) {
            double[] strength = coupling[level];
            double[] shifted = centre.clone();
            Vectors.add(shifted, shift, strength);
            double[] result = new double[size];
            Arrays.setAll(result, i -> g[i] * strength[i % strength.length]);
            CyclicReduction.this.solve(level - 1, shifted, result);
            return result;
        }

        /** The inverse of the operator 2 T_m(1 + T/2) of a reduced system, by partial fractions, which cannot overflow. */
        double[] reducedInverse(int m, double[] g) {
            double[] sum = new double[size];
            for (int k = 0; k < m; k++) {
                double angle = (2 * k + 1) * Math.PI / (2 * m);
                Vectors.add(
                        sum,
                        (k % 2 == 0 ? 1 : -1) * Math.sin(angle) / m,
                        resolvent(Math.pow(2 * Math.sin(angle / 2), 2), g));
            }
            return sum;
        }

        void solve(double[] data) {
            int end = axis.periodic() ? axis.points() : axis.points() - 1;
            double[][] f = new double[axis.points()][size];
            for (int at = 0; at < data.length; at++) {
                f[at / size][at % size] = data[at] / coupling[level][at % centre.length];
            }
            int[] cuts = IntStream.concat(
                            IntStream.iterate(0, j -> j < end, j -> j + Integer.highestOneBit(end - j)),
                            IntStream.of(end))
                    .toArray();
            int[] unknown = Arrays.stream(cuts)
                    .filter(j -> j >= axis.first() && j < axis.first() + axis.count())
                    .toArray();
            double[][] u = new double[end + 1][size];
            solveRuns(cuts, f, u);
            if (unknown.length > 0) {
                solveCuts(unknown, f, u);
                u[end] = u[end % axis.points()];
                solveRuns(cuts, f, u);
            }
            for (int j = 0; j < axis.points(); j++) {
                System.arraycopy(u[j], 0, data, j * size, size);
            }
        }

        /** Given u with zeros on the cuts, where alone a residual is left, finds the values there. */
        void solveCuts(int[] cuts, double[][] f, double[][] u) {
            double[][] left = new double[cuts.length][size];
            for (int c = 0; c < cuts.length; c++) {
                Vectors.scale(left[c], axis.weight(cuts[c]), f[cuts[c]]);
                for (int j = cuts[c] - 1; j <= cuts[c] + 1; j += 2) {
                    if (axis.periodic() || (j >= 0 && j < axis.points())) {
                        Vectors.add(left[c], 1, u[Math.floorMod(j, axis.points())]);
                    }
                }
            }
            for (int mode = 0; mode < axis.count(); mode++) {
                double[] amplitude = new double[size];
                for (int c = 0; c < cuts.length; c++) {
                    Vectors.add(amplitude, axis.value(mode, cuts[c]), left[c]);
                }
                double[] response = resolvent(axis.eigenvalue(mode), amplitude);
                for (int cut : cuts) {
                    Vectors.add(u[cut], axis.value(mode, cut), response);
                }
            }
        }

        void solveRuns(int[] cuts, double[][] f, double[][] u) {
            for (int c = 1; c < cuts.length; c++) {
                buneman(cuts[c - 1], cuts[c] - cuts[c - 1], f, u);
            }
        }

        /** Solves for the layers between base and base + n, a power of two. A reduced right side is kept as A p + q. */
        void buneman(int base, int n, double[][] f, double[][] u) {
            double[][] p = new double[n + 1][size];
            double[][] q =
                    IntStream.range(0, n).mapToObj(j -> f[base + j].clone()).toArray(double[][]::new);
            for (int m = 1; 2 * m < n; m *= 2) {
                for (int j = 2 * m; j < n; j += 2 * m) {
                    Vectors.add(p[j], 1, reducedInverse(m, sum(p[j - m], p[j + m], q[j])));
                    Vectors.combine(q[j], 1, q[j - m], 1, q[j + m]);
                    Vectors.add(q[j], 2, p[j]);
                }
            }
            for (int m = n / 2; m >= 1; m /= 2) {
                for (int j = m; j < n; j += 2 * m) {
                    Vectors.combine(
                            u[base + j], 1, p[j], 1, reducedInverse(m, sum(u[base + j - m], u[base + j + m], q[j])));
                }
            }
        }

        double[] sum(double[] a, double[] b, double[] c) {
            double[] total = new double[size];
            Arrays.setAll(total, i -> a[i] + b[i] + c[i]);
            return total;
        }
    }
}
