package dev.residuum.core.linear.sparse;
import dev.residuum.core.linear.SparseMatrix;
import dev.residuum.core.kernel.Checkpoint;
import dev.residuum.core.linear.SparseBuilder;
import java.util.Arrays;

/**
 * Ruge and Stüben's choice of coarse points from the strong entries of a matrix alone. Their second pass is left out, as in HMIS:
 * {@link ExtendedInterpolation} does not need it, and the coarse operators stay much sparser.
 */
public final class RugeStueben {
 private static final int UNDECIDED = -2;
 private static final int FINE = -1;
 private static final int NONE = -1;

 private final StrongCouplings couplings;
 /** A point's number on the coarse level, or a negative state. */
 private final int[] coarse;

 /** The undecided points wait in one doubly linked queue for each measure. */
 private final int[] measure;
 private final int[] next;
 private final int[] previous;
 private final int[] heads;
 private final int[] tails;
 private int top;

 private RugeStueben(StrongCouplings couplings) {
  this.couplings = couplings;
  int n = couplings.matrix.size();
  coarse = new int[n]; measure = new int[n]; next = new int[n]; previous = new int[n];
  Arrays.setAll(measure, i -> couplings.dependentsStart[i + 1] - couplings.dependentsStart[i]);
  heads = new int[2 * Arrays.stream(measure).max().orElse(0) + 1];
  Arrays.fill(heads, NONE);
  tails = heads.clone();
  for (int i = 0; i < n; i++) {
   coarse[i] = couplings.dependsOnAny(i) ? UNDECIDED : FINE;
   if (coarse[i] == UNDECIDED) { enqueue(i); }
  }
 }

 /** The interpolation from the coarse points, of which there may be none. */
 public static SparseMatrix interpolation(SparseMatrix matrix) {
  StrongCouplings couplings = new StrongCouplings(matrix);
  RugeStueben coarsening = new RugeStueben(couplings);
  coarsening.chooseGreedily();
  int[] coarse = coarsening.coarse;
  int count = 0;
  for (int i = 0; i < coarse.length; i++) { coarse[i] = coarse[i] >= 0 ? count++ : FINE; }
  return SparseBuilder.inParallel(coarse.length, count, 3L * coarse.length, () -> new ExtendedInterpolation(couplings, coarse));
 }

 /** Always takes the point that most others depend on, counting those already fine twice. */
 private void chooseGreedily() {
  for (int taken = 0; top >= 0; ) {
   int i = heads[top];
   if (i == NONE) { top--; continue; }
   if (++taken % 4096 == 0) { Checkpoint.pass(); }
   remove(i);
   coarse[i] = 0;
   for (int d = couplings.dependentsStart[i]; d < couplings.dependentsStart[i + 1]; d++) {
    int j = couplings.dependents[d];
    if (coarse[j] == UNDECIDED) { remove(j); coarse[j] = FINE; raiseInfluences(j); }
   }
  }
 }

 private void raiseInfluences(int i) {
  SparseMatrix matrix = couplings.matrix;
  for (int e = matrix.start()[i]; e < matrix.start()[i + 1]; e++) {
   int k = matrix.column()[e];
   if (couplings.strong[e] && coarse[k] == UNDECIDED) { remove(k); measure[k]++; enqueue(k); }
  }
 }

 private void enqueue(int i) {
  previous[i] = tails[measure[i]];
  next[i] = NONE;
  if (previous[i] == NONE) { heads[measure[i]] = i; } else { next[previous[i]] = i; }
  tails[measure[i]] = i;
  top = Math.max(top, measure[i]);
 }

 private void remove(int i) {
  if (previous[i] == NONE) { heads[measure[i]] = next[i]; } else { next[previous[i]] = next[i]; }
  if (next[i] == NONE) { tails[measure[i]] = previous[i]; } else { previous[next[i]] = previous[i]; }
 }
}
