package dev.residuum.core.linear.sparse;

import dev.residuum.core.kernel.Checkpoint;
import dev.residuum.core.linear.SparseMatrix;
import java.util.Arrays;

/**
 * Ruge and Stüben's choice of coarse points from the strong entries of a matrix alone. Their second pass is left out, as in HMIS:
 * {@link ExtendedInterpolation} does not need it, and the coarse operators stay much sparser.
 */
public final class RugeStueben {
    private static final int UNDECIDED = -2;
    private static final int FINE = -1;
    private static final int COARSE = 0;
    private static final int NONE = -1;

    private static final int STATE = 0;
    private static final int MEASURE = 1;
    private static final int NEXT = 2;
    private static final int PREVIOUS = 3;

    private final StrongCouplings couplings;

    /** The undecided points wait in one doubly linked queue for each measure. A point's state, measure and links share a cache line. */
    private final int[] points;

    private final int[] heads;
    private final int[] tails;
    private int top;

    private RugeStueben(StrongCouplings couplings) {
        this.couplings = couplings;
        int n = couplings.matrix.size();
        points = new int[Math.multiplyExact(4, n)];
        int most = 0;
        for (int i = 0; i < n; i++) {
            points[4 * i + MEASURE] = couplings.dependentsStart[i + 1] - couplings.dependentsStart[i];
            most = Math.max(most, points[4 * i + MEASURE]);
        }
        heads = new int[2 * most + 1];
        Arrays.fill(heads, NONE);
        tails = heads.clone();
        for (int i = 0; i < n; i++) {
            points[4 * i + STATE] = couplings.dependsOnAny(i) ? UNDECIDED : FINE;
            if (points[4 * i + STATE] == UNDECIDED) {
                enqueue(i);
            }
        }
    }

    /** The interpolation from the coarse points, of which there may be none. */
    public static SparseMatrix interpolation(SparseMatrix matrix) {
        StrongCouplings couplings = new StrongCouplings(matrix);
        RugeStueben coarsening = new RugeStueben(couplings);
        coarsening.chooseGreedily();
        int[] numbers = new int[matrix.size()];
        int count = 0;
        for (int i = 0; i < numbers.length; i++) {
            numbers[i] = coarsening.points[4 * i + STATE] == COARSE ? count++ : FINE;
        }
        return ExtendedInterpolation.of(couplings, numbers, count);
    }

    /** Always takes the point that most others depend on, counting those already fine twice. */
    private void chooseGreedily() {
        for (int taken = 0; top >= 0; ) {
            int i = heads[top];
            if (i == NONE) {
                top--;
                continue;
            }
            if (++taken % 4096 == 0) {
                Checkpoint.pass();
            }
            remove(i);
            points[4 * i + STATE] = COARSE;
            for (int d = couplings.dependentsStart[i]; d < couplings.dependentsStart[i + 1]; d++) {
                int j = couplings.dependents[d];
                if (points[4 * j + STATE] == UNDECIDED) {
                    remove(j);
                    points[4 * j + STATE] = FINE;
                    raiseInfluences(j);
                }
            }
        }
    }

    private void raiseInfluences(int i) {
        SparseMatrix matrix = couplings.matrix;
        for (int e = matrix.start()[i]; e < matrix.start()[i + 1]; e++) {
            int k = matrix.column()[e];
            if (couplings.strong[e] && points[4 * k + STATE] == UNDECIDED) {
                remove(k);
                points[4 * k + MEASURE]++;
                enqueue(k);
            }
        }
    }

    private void enqueue(int i) {
        int measure = points[4 * i + MEASURE];
        int last = tails[measure];
        points[4 * i + PREVIOUS] = last;
        points[4 * i + NEXT] = NONE;
        if (last == NONE) {
            heads[measure] = i;
        } else {
            points[4 * last + NEXT] = i;
        }
        tails[measure] = i;
        top = Math.max(top, measure);
    }

    private void remove(int i) {
        int previous = points[4 * i + PREVIOUS];
        int next = points[4 * i + NEXT];
        if (previous == NONE) {
            heads[points[4 * i + MEASURE]] = next;
        } else {
            points[4 * previous + NEXT] = next;
        }
        if (next == NONE) {
            tails[points[4 * i + MEASURE]] = previous;
        } else {
            points[4 * next + PREVIOUS] = previous;
        }
    }
}
