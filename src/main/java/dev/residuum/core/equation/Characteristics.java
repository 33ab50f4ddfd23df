package dev.residuum.core.equation;

import dev.residuum.core.formula.Expr;
import dev.residuum.core.formula.Op;
import dev.residuum.core.formula.Quotients;
import dev.residuum.core.formula.Slots;
import dev.residuum.core.grid.Grid;
import dev.residuum.core.problem.Field;
import dev.residuum.core.problem.Value;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The wave speeds of a system along one axis, as formulas of the state. They are the eigenvalues of the Jacobian of the
 * flux, which lie within centre ± radius. The Jacobian is split into the blocks of fields that drive each other; a block's
 * speeds follow from its traces, exactly if they are μ and μ ± c as in a gas, and otherwise by Samuelson's inequality.
 */
public final class Characteristics {
    /** Keeps a speed of sound that is zero from turning imaginary by rounding. */
    private static final double ROUNDING = 1e-13;

    private final Expr[][] jacobian;
    private final States states;
    private final List<int[]> blocks = new ArrayList<>();
    private final boolean threeSpeeds;
    private final boolean[] symmetric;

    public Characteristics(Grid grid, List<Field> fields, List<Value> flux, Storage storage) {
        int n = fields.size();
        states = States.around(
                grid, fields.stream().map(field -> field.initial().expr()).toList());
        jacobian = new Expr[n][n];
        for (int i = 0; i < n; i++) {
            for (int j = 0; j < n; j++) {
                jacobian[i][j] =
                        Quotients.byReciprocals(storage.derivative(flux.get(i).expr(), j));
            }
        }
        findBlocks();
        List<Expr> capacities =
                fields.stream().map(field -> field.capacity().expr()).toList();
        Expr[][] whole = part(IntStream.range(0, n).toArray(), capacities);
        Expr[][] largest = part(blocks.get(0), capacities);
        Expr[][] withMoments = Stream.concat(Arrays.stream(whole), Stream.<Expr[]>of(new Expr[] {
                    mean(largest), spread(largest).times(0.5)
                }))
                .toArray(Expr[][]::new);
        List<double[][]> samples = states.of(withMoments);
        threeSpeeds = largest.length > 1
                && !samples.isEmpty()
                && samples.stream()
                        .allMatch(sample ->
                                new Spectrum(Arrays.copyOf(sample, n), sample[n][0]).hasThreeSpeeds(sample[n][1]));
        symmetric = new boolean[blocks.size()];
        for (int b = 0; b < blocks.size(); b++) {
            List<double[][]> own = states.of(part(blocks.get(b), capacities));
            symmetric[b] = !own.isEmpty() && own.stream().map(Spectrum::new).allMatch(Spectrum::isSymmetric);
        }
    }

    /** The strongly connected parts of the Jacobian's graph, by Warshall's closure; the largest comes first. */
    private void findBlocks() {
        int n = jacobian.length;
        BitSet[] reaches = new BitSet[n];
        for (int i = 0; i < n; i++) {
            reaches[i] = new BitSet();
            for (int j = 0; j < n; j++) {
                reaches[i].set(j, i == j || !jacobian[i][j].isZero());
            }
        }
        for (int k = 0; k < n; k++) {
            for (BitSet row : reaches) {
                if (row.get(k)) {
                    row.or(reaches[k]);
                }
            }
        }
        for (int i = 0; i < n; i++) {
            int own = i;
            int[] block = reaches[i].stream().filter(j -> reaches[j].get(own)).toArray();
            if (block[0] == i) {
                blocks.add(block);
            }
        }
        blocks.sort(Comparator.comparingInt(block -> -block.length));
    }

    private Expr[][] part(int[] block, List<Expr> capacities) {
        return Arrays.stream(block)
                .mapToObj(i -> Arrays.stream(block)
                        .mapToObj(j -> jacobian[i][j].times(Expr.ONE.over(capacities.get(i))))
                        .toArray(Expr[]::new))
                .toArray(Expr[][]::new);
    }

    private static Expr mean(Expr[][] block) {
        return IntStream.range(0, block.length)
                .mapToObj(i -> block[i][i])
                .reduce(Expr.ZERO, Expr::plus)
                .times(1.0 / block.length);
    }

    /** Σ (λ − μ)². */
    private static Expr spread(Expr[][] block) {
        Expr squares = Expr.ZERO;
        Expr products = Expr.ZERO;
        for (int i = 0; i < block.length; i++) {
            Expr centred = block[i][i].minus(mean(block));
            squares = squares.plus(centred.times(centred));
            for (int j = 0; j < i; j++) {
                products = products.plus(block[i][j].times(block[j][i]));
            }
        }
        return squares.plus(products.times(2));
    }

    /** The interval that holds the speeds. It is NaN where they are found not to be real. */
    public record Fan(Expr centre, Expr radius) {
        public Expr slowest() {
            return centre.minus(radius);
        }

        public Expr fastest() {
            return centre.plus(radius);
        }

        public Expr magnitude() {
            return centre.abs().plus(radius);
        }

        public Fan map(UnaryOperator<Expr> change) {
            return new Fan(change.apply(centre), change.apply(radius));
        }

        public Fan union(Fan other) {
            Expr low = Expr.call(Op.MIN, slowest(), other.slowest());
            Expr high = Expr.call(Op.MAX, fastest(), other.fastest());
            return equals(other)
                    ? this
                    : new Fan(low.plus(high).times(0.5), high.minus(low).times(0.5));
        }
    }

    public Fan fan(List<Expr> capacities) {
        return IntStream.range(0, threeSpeeds ? 1 : blocks.size())
                .mapToObj(b -> {
                    Expr[][] block = part(blocks.get(b), capacities);
                    Expr mean = mean(block);
                    double share = threeSpeeds || symmetric[b] ? 0.5 : 1 - 1.0 / block.length;
                    return new Fan(
                            mean,
                            block.length == 1
                                    ? Expr.ZERO
                                    : Expr.call(
                                            Op.SQRT,
                                            spread(block)
                                                    .times(share)
                                                    .plus(mean.times(mean).times(ROUNDING))));
                })
                .reduce(Fan::union)
                .orElseThrow();
    }

    /** Whether every speed is the fan's centre or one of its ends. */
    public boolean hasThreeSpeeds() {
        return threeSpeeds;
    }

    /** Whether a state between two others may be much faster than both, which in a gas or with a quadratic flux it is not. */
    public boolean peaksBetweenStates() {
        return !(threeSpeeds && blocks.get(0).length > 2)
                && !Arrays.stream(jacobian).flatMap(Arrays::stream).allMatch(entry -> entry.isAffineIn(Slots::isField));
    }

    /** For each field that is a block of its own and may have an inflection: the second derivative of its flux. */
    public List<Expr> curvatures() {
        return blocks.stream()
                .filter(block -> block.length == 1)
                .map(block -> jacobian[block[0]][block[0]].derivative(Slots.value(block[0], Slots.Kind.STATE)))
                .filter(curvature -> curvature.usesAny(Slots::isField))
                .toList();
    }

    /** The derivative of one field's flux by what another stores. */
    public Expr jacobian(int field, int by) {
        return jacobian[field][by];
    }
}
