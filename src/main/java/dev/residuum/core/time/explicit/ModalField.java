package dev.residuum.core.time.explicit;

import dev.residuum.core.discretization.Discretization;
import dev.residuum.core.grid.Shape;
import dev.residuum.core.kernel.Kernels;
import dev.residuum.core.kernel.Parallel;
import dev.residuum.core.kernel.Vectors;
import dev.residuum.core.linear.direct.ModalBasis;
import dev.residuum.core.problem.Boundary;
import dev.residuum.core.problem.Condition;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/** One field in the basis of its waves, with the functions of its linear part L that an exponential step multiplies by. */
final class ModalField {
    /** A factor for each mode. The imaginary parts are empty where no wave travels. */
    record Multiplier(double[] re, double[] im) {
        void set(int mode, Complex value) {
            re[mode] = value.re();
            if (im.length > 0) {
                im[mode] = value.im();
            }
        }

        Complex get(int mode) {
            return new Complex(re[mode], im.length > 0 ? im[mode] : 0);
        }
    }

    /** φ₁, φ₂ and φ₃, where φ₀ = eᶻ and φₖ₊₁ = (φₖ − 1/k!) / z. Near zero that cancels, and the series is summed. */
    private record Phi(Complex first, Complex second, Complex third) {
        private static final int TERMS = 17;

        static Phi of(Complex z) {
            if (z.squaredSize() < 1) {
                Complex sum = Complex.ONE;
                for (int k = TERMS; k > 3; k--) {
                    sum = sum.times(z).times(1.0 / k).plus(1);
                }
                Complex third = sum.times(1.0 / 6);
                Complex second = third.times(z).plus(0.5);
                return new Phi(second.times(z).plus(1), second, third);
            }
            Complex inverse = z.inverse();
            Complex first = z.exp().plus(-1).times(inverse);
            Complex second = first.plus(-1).times(inverse);
            return new Phi(first, second, second.plus(-0.5).times(inverse));
        }
    }

    final int field;
    final Multiplier linear;

    /** With z = Δt L, each times Δt: φ₁(z/2) / 2, φ₂(z/2), φ₁(z), 2 φ₂(z) and 2 φ₂(z) − 4 φ₃(z). */
    final Multiplier halfFirst;

    final Multiplier halfSecond;
    final Multiplier first;
    final Multiplier second;
    final Multiplier third;

    /** The modes of the rate at the start, of a stage's change, of its defect, and of the sum of the defects. */
    final double[] rate;

    final double[] change;
    final double[] defect;
    final double[] defects;

    /** The change of the last stage. */
    final double[] lastStage;

    private final ModalBasis basis;
    private final int[] opposite;
    private final double[] spare;

    ModalField(Discretization discretization, int field, FlatJacobian jacobian) {
        this.field = field;
        Shape shape = discretization.shape();
        int nodes = shape.nodes();
        Boundary boundary = discretization.fields().get(field).boundary();
        boolean odd = jacobian.isOdd();
        basis = new ModalBasis(shape, side -> boundary.on(side).get(0).condition() instanceof Condition.Dirichlet, odd);
        opposite = IntStream.range(0, odd ? nodes : 0).map(basis::opposite).toArray();
        Supplier<Multiplier> blank = () -> new Multiplier(new double[nodes], new double[opposite.length]);
        linear = blank.get();
        halfFirst = blank.get();
        halfSecond = blank.get();
        first = blank.get();
        second = blank.get();
        third = blank.get();
        rate = new double[nodes];
        change = new double[nodes];
        defect = new double[nodes];
        defects = new double[nodes];
        spare = new double[nodes];
        lastStage = new double[nodes];
        Complex[][] turns = IntStream.range(0, shape.dimensions())
                .mapToObj(d -> IntStream.range(0, shape.size(d))
                        .mapToObj(i -> new Complex(0, basis.angle(d, i)).exp())
                        .toArray(Complex[]::new))
                .toArray(Complex[][]::new);
        Parallel.range(nodes, 50, (from, to) -> {
            Complex[] wave = new Complex[turns.length];
            for (int mode = from; mode < to; mode++) {
                for (int d = 0; d < wave.length; d++) {
                    wave[d] = turns[d][shape.index(mode, d)];
                }
                linear.set(mode, jacobian.symbol(field, wave));
            }
        });
    }

    void setStep(double dt) {
        Parallel.range(rate.length, 50, (from, to) -> {
            for (int mode = from; mode < to; mode++) {
                Phi half = Phi.of(linear.get(mode).times(dt / 2));
                Phi whole = Phi.of(linear.get(mode).times(dt));
                halfFirst.set(mode, half.first.times(dt / 2));
                halfSecond.set(mode, half.second.times(dt));
                first.set(mode, whole.first.times(dt));
                second.set(mode, whole.second.times(2 * dt));
                third.set(mode, whole.second.times(2 * dt).plus(whole.third.times(-4 * dt)));
            }
        });
    }

    /** out += scale × multiplier × modes. In Hartley's basis an imaginary part takes from the opposite mode. */
    void add(double[] out, double scale, Multiplier multiplier, double[] modes) {
        Parallel.range(out.length, 1, (from, to) -> {
            Kernels.BEST.addProduct(out, from, scale, multiplier.re, from, modes, from, to - from);
            for (int mode = from; mode < Math.min(to, opposite.length); mode++) {
                out[mode] -= scale * multiplier.im[mode] * modes[opposite[mode]];
            }
        });
    }

    /**
     * A share of what the change adds to the last stage's. Where the other terms cancel L, the stages move a mode up to Δt |L| times too
     * slowly, and each by as much as the one before: the result then adds an eighth. As it nears that, the estimate grows by that factor.
     */
    void estimate(double dt, double share, double[] out) {
        Parallel.range(out.length, 4, (from, to) -> {
            for (int mode = from; mode < to; mode++) {
                double added = change[mode] - lastStage[mode];
                double lag = Math.min(1, 8 * Math.abs(added) / (Math.abs(change[mode]) + Double.MIN_NORMAL));
                out[mode] = share * added * (1 + dt * Math.abs(linear.re[mode]) * lag * lag);
            }
        });
    }

    void toModes(double[] vector, double[] out) {
        basis.forward(vector, field * out.length, out);
    }

    /** Writes the field that has some modes into a vector. */
    void toNodes(double[] modes, double[] vector) {
        Vectors.copy(spare, modes);
        basis.inverse(spare);
        System.arraycopy(spare, 0, vector, field * spare.length, spare.length);
    }
}
