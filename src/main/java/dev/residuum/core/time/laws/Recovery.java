package dev.residuum.core.time.laws;

import dev.residuum.core.equation.Storage;
import dev.residuum.core.formula.Expr;
import dev.residuum.core.formula.Program;
import dev.residuum.core.formula.Slots;
import dev.residuum.core.kernel.Parallel;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** Finds each node's fields w from what it stores, Q(w) = u, by Newton's method with steps that are halved until they help. */
final class Recovery {
    private static final int BLOCK = 128;
    private static final int MOST_TRIALS = 200;

    /** The misfit, as a part of the greatest store, at which a node is done; and at which it is if a step no longer helps. */
    private static final double ROUNDING = 2e-16;

    private static final double NOISE = 1e-12;

    private final Cells cells;
    private final int count;
    private final int nodes;

    /** Newton's step for each field, and then the misfit. */
    private final Program newton;

    private final List<Block> blocks = new ArrayList<>();

    /** The guards are formulas of the fields that must stay positive, which keeps the iteration on its own branch. */
    Recovery(Cells cells, Storage storage, int count, List<Expr> guards) {
        this.cells = cells;
        this.count = count;
        nodes = cells.shape.nodes();
        List<Expr> defects = IntStream.range(0, count)
                .mapToObj(field -> Expr.variable(wanted(field)).minus(storage.of(field)))
                .toList();
        Expr misfit = Expr.ZERO;
        for (int i = 0; i < count; i++) {
            Expr size = Expr.variable(greatest(i));
            for (int j = 0; j < count; j++) {
                size = size.plus(storage.of(i)
                        .derivative(own(j))
                        .times(Expr.variable(own(j)))
                        .abs());
            }
            misfit = misfit.plus(defects.get(i).abs().over(size));
        }
        for (Expr guard : guards) {
            misfit = Expr.ZERO.ifBelow(guard, misfit, Expr.constant(Double.NaN));
        }
        List<Expr> formulas = new ArrayList<>();
        IntStream.range(0, count).forEach(field -> formulas.add(storage.change(field, defects)));
        formulas.add(misfit.times(1.0 / count));
        newton = new Program(formulas, slot -> true);
        IntStream.range(0, Math.min(2 * Parallel.THREADS, Parallel.pieces(nodes, newton.cost())))
                .forEach(any -> blocks.add(new Block()));
    }

    private static int own(int field) {
        return Slots.value(field, Slots.Kind.STATE);
    }

    private static int wanted(int field) {
        return Slots.value(field, Slots.Kind.OPERAND);
    }

    private static int greatest(int field) {
        return Slots.value(field, Slots.Kind.PREVIOUS);
    }

    /** Replaces what is stored by the fields, or by NaN where there are none. It starts from a nearby state. */
    void recover(double[] stored, double[] near) {
        double[] sizes = new double[count];
        for (int field = 0; field < count; field++) {
            sizes[field] = Double.MIN_NORMAL;
            for (int at = field * nodes; at < (field + 1) * nodes; at++) {
                double size = Math.abs(stored[at]);
                sizes[field] = size > sizes[field] && size < Double.POSITIVE_INFINITY ? size : sizes[field];
            }
        }
        Parallel.each(blocks.size(), piece -> {
            Block block = blocks.get(piece);
            IntStream.range(0, count).forEach(field -> block.evaluator.set(greatest(field), sizes[field]));
            int end = Parallel.start(piece + 1, blocks.size(), nodes);
            for (int from = Parallel.start(piece, blocks.size(), nodes); from < end; from += BLOCK) {
                block.recover(from, Math.min(BLOCK, end - from), stored, near);
            }
        });
    }

    /** One thread's nodes in hand. */
    private final class Block {
        private final Program.Evaluator evaluator = newton.wideEvaluator(BLOCK);
        private final double[][] best = new double[count][BLOCK];
        private final double[][] step = new double[count][BLOCK];
        private final double[][] trial = new double[count][BLOCK];
        private final double[] least = new double[BLOCK];
        private final boolean[] done = new boolean[BLOCK];

        void recover(int from, int n, double[] stored, double[] near) {
            for (int axis = 0; axis < cells.axes; axis++) {
                for (int i = 0; i < n && newton.uses(axis); i++) {
                    evaluator.input(axis)[i] = cells.coordinate(from + i, axis);
                }
            }
            for (int field = 0; field < count; field++) {
                evaluator.set(wanted(field), stored, field * nodes + from, n);
                System.arraycopy(near, field * nodes + from, best[field], 0, n);
                Arrays.fill(step[field], 0);
            }
            for (int i = 0; i < n; i++) {
                done[i] = cells.absent.get(from + i);
                least[i] = done[i] ? 0 : Double.POSITIVE_INFINITY;
            }
            int trials = 0;
            while (improve(n) && trials < MOST_TRIALS) {
                trials++;
            }
            for (int field = 0; field < count; field++) {
                for (int i = 0; i < n; i++) {
                    stored[field * nodes + from + i] = least[i] <= NOISE ? best[field][i] : Double.NaN;
                }
            }
        }

        /** Tries a step at each node, and tells whether any needs more. */
        private boolean improve(int n) {
            for (int field = 0; field < count; field++) {
                for (int i = 0; i < n; i++) {
                    trial[field][i] = best[field][i] + step[field][i];
                }
                evaluator.set(own(field), trial[field], 0, n);
            }
            evaluator.run(n);
            double[] misfit = evaluator.output(count);
            for (int field = 0; field < count; field++) {
                double[] next = evaluator.output(field);
                for (int i = 0; i < n; i++) {
                    boolean better = !done[i] && misfit[i] < least[i];
                    best[field][i] = better ? trial[field][i] : best[field][i];
                    step[field][i] = better ? next[i] : step[field][i] / 2;
                }
            }
            boolean more = false;
            for (int i = 0; i < n; i++) {
                if (!done[i]) {
                    boolean better = misfit[i] < least[i];
                    least[i] = better ? misfit[i] : least[i];
                    done[i] = least[i] <= (better || Double.isNaN(misfit[i]) ? ROUNDING : NOISE);
                    more |= !done[i];
                }
            }
            return more;
        }
    }
}
