package dev.residuum.core.linear.eigen;

import dev.residuum.core.formula.Names;
import dev.residuum.core.kernel.Checkpoint;
import dev.residuum.core.kernel.Vectors;
import dev.residuum.core.linear.Matrix;
import dev.residuum.core.linear.Outcome;
import dev.residuum.core.linear.Preconditioner;
import dev.residuum.core.linear.Reason;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.function.DoubleConsumer;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Knyazev's locally optimal block preconditioned conjugate gradients (2001), for K x = θ M x. Each iteration takes the best
 * block within the span of the last, its residuals and its last steps. With multigrid on a definite K it finds the least θ.
 * With the factors of any K it runs on K⁻¹ M, which is shift and invert, and finds the θ of least size. A block holds
 * repeated eigenvalues, and a few vectors more than are wanted guard against skipping one.
 */
public final class Lobpcg {
    /** The guards need only come so close as to show that they lie beyond the wanted pairs. */
    private static final double GUARD_TOLERANCE = 0.03;

    private static final double[] NONE = {};

    private final Matrix stiffness;
    private final Matrix mass;
    /** Those of the inner product, if that is diagonal; else empty. */
    private final double[] weights;

    private final Preconditioner inverse;
    private final boolean inverted;
    private final int width;
    /** The iterates, the search directions from their residuals, and their last steps; and the images of each under the operator. */
    private final double[][][] vectors = new double[3][][];

    private final double[][][] images = new double[3][][];
    private final double[] work;
    private double[] values = {};

    /** The start is taken over as the block of iterates. */
    public Lobpcg(
            Matrix stiffness,
            Matrix mass,
            double[] weights,
            Preconditioner inverse,
            boolean inverted,
            double[][] start) {
        this.stiffness = stiffness;
        this.mass = mass;
        this.weights = weights;
        this.inverse = inverse;
        this.inverted = inverted;
        width = start.length;
        work = new double[stiffness.size()];
        Arrays.setAll(vectors, kind -> kind == 0 ? start : Vectors.allocate(width, work.length));
        Arrays.setAll(images, kind -> Vectors.allocate(width, work.length));
    }

    private void weigh(double[] x, double[] out) {
        if (weights.length == 0) {
            mass.apply(x, out);
        } else {
            Vectors.multiply(out, weights, x);
        }
    }

    private void apply(double[] x, double[] image) {
        if (inverted) {
            mass.apply(x, work);
            inverse.apply(work, image);
        } else {
            stiffness.apply(x, image);
        }
    }

    /** Iterates until the first so many pairs have a relative residual below a tolerance. */
    public Outcome solve(int wanted, double tolerance, int mostIterations, DoubleConsumer progress) {
        IntStream.range(0, width).forEach(j -> apply(vectors[0][j], images[0][j]));
        BitSet stepped = new BitSet();
        project(new BitSet(), stepped);
        double[] residuals = new double[width];
        BitSet active = new BitSet();
        active.set(0, width);
        for (int iteration = 0; ; iteration++) {
            boolean all = iteration == 0;
            active.stream().forEach(j -> residuals[j] = search(j));
            IntPredicate open = j -> !(residuals[j] <= (j < wanted ? tolerance : Math.max(tolerance, GUARD_TOLERANCE)));
            if (!all && IntStream.range(0, width).noneMatch(open)) {
                // A pair that was left alone may since have given way to another.
                IntStream.range(0, width).filter(j -> !active.get(j)).forEach(j -> residuals[j] = search(j));
            }
            active.clear();
            IntStream.range(0, width).filter(open).forEach(active::set);
            double worst = Arrays.stream(residuals, 0, wanted).max().orElseThrow();
            if (iteration > 0) {
                progress.accept(worst);
            }
            String state = "a relative residual of " + Names.number(worst, 3) + " after " + iteration + " iterations";
            if (active.isEmpty() || (iteration >= mostIterations && worst <= tolerance)) {
                return Outcome.of(
                        Reason.CONVERGED, "Found " + wanted + " mode(s), with " + state + ".", iteration, worst);
            }
            if (iteration >= mostIterations || Double.isNaN(worst)) {
                return Outcome.of(
                        Reason.MAX_ITERATIONS,
                        "The modes still had " + state
                                + ". The equation may not be symmetric; if it is, give modes.near, or raise solver.maxIterations.",
                        iteration,
                        worst);
            }
            active.stream().forEach(j -> apply(vectors[1][j], images[1][j]));
            stepped.and(active);
            project(active, stepped);
            stepped.or(active);
            Checkpoint.pass();
        }
    }

    /** Sets a pair's search direction, and gives its residual: in the norm of the preconditioner, or of the mass. */
    private double search(int j) {
        double[] direction = vectors[1][j];
        if (inverted) {
            Vectors.combine(direction, 1 / values[j], images[0][j], -1, vectors[0][j]);
            weigh(direction, work);
            return Math.sqrt(Math.abs(Vectors.dot(direction, work)));
        }
        weigh(vectors[0][j], work);
        Vectors.combine(work, 1, images[0][j], -values[j], work);
        double size = Vectors.norm(work);
        return size == 0 ? 0 : Math.sqrt(Math.abs(inverse.applyAndDot(work, size, direction) / values[j]));
    }

    private static List<double[]> basis(double[][][] kinds, BitSet searched, BitSet stepped) {
        return Stream.of(
                        Arrays.stream(kinds[0]),
                        searched.stream().mapToObj(j -> kinds[1][j]),
                        stepped.stream().mapToObj(j -> kinds[2][j]))
                .flatMap(some -> some)
                .toList();
    }

    private void project(BitSet searched, BitSet stepped) {
        List<double[]> basis = basis(vectors, searched, stepped);
        List<double[]> mapped = basis(images, searched, stepped);
        List<double[]> weighed = weights.length > 0
                ? basis
                : basis.stream()
                        .map(x -> {
                            double[] out = new double[x.length];
                            mass.apply(x, out);
                            return out;
                        })
                        .toList();
        RayleighRitz ritz = RayleighRitz.of(
                inverted ? Blocks.gram(weighed, weights, mapped, false) : Blocks.gram(basis, NONE, mapped, true),
                Blocks.gram(weighed, weights, basis, true),
                width,
                inverted ? Comparator.comparingDouble(value -> -Math.abs(value)) : Comparator.naturalOrder());
        values = ritz.values();
        Blocks.advance(
                basis,
                ritz.combinations(),
                IntStream.range(0, width)
                        .mapToObj(j -> searched.get(j) ? vectors[2][j] : NONE)
                        .toList());
        Blocks.advance(
                mapped,
                ritz.combinations(),
                IntStream.range(0, width)
                        .mapToObj(j -> searched.get(j) ? images[2][j] : NONE)
                        .toList());
    }

    /** The j-th θ, in the order in which they were sought. */
    public double value(int j) {
        return inverted ? 1 / values[j] : values[j];
    }

    /** Its vector. One more solve also sets the unknowns that have no mass. */
    public double[] vector(int j) {
        return inverted ? images[0][j] : vectors[0][j];
    }
}
