package dev.residuum.core.linear.direct;

import dev.residuum.core.kernel.Checkpoint;
import dev.residuum.core.linear.SparseMatrix;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/** Orders of the unknowns that keep the factors of a sparse matrix small, from the level sets of its graph. */
public final class Orderings {
    private static final int SMALLEST_PART = 8;

    private final SparseMatrix graph;
    /** The part that each node is in; a search stays within one. */
    private final int[] part;

    private final int[] level;
    private final int[] queue;
    private int parts;

    private Orderings(SparseMatrix matrix) {
        graph = SparseMatrix.of(
                matrix.size(),
                matrix.size(),
                entries -> matrix.forEach((i, j, a) -> {
                    entries.accept(i, j, 1);
                    entries.accept(j, i, 1);
                }));
        part = new int[matrix.size()];
        level = new int[matrix.size()];
        queue = new int[matrix.size()];
    }

    /** The given order or Cuthill and McKee's, whichever has the narrower band. */
    public static int[] narrowest(SparseMatrix matrix) {
        int[] given = IntStream.range(0, matrix.size()).toArray();
        int[] levels = new Orderings(matrix)
                .components(given).stream().flatMapToInt(Arrays::stream).toArray();
        return bandwidth(matrix, inverse(levels)) < bandwidth(matrix, given) ? levels : given;
    }

    /** The greatest distance of an entry from the diagonal, when each unknown is at its given place. */
    public static int bandwidth(SparseMatrix matrix, int[] place) {
        int[] widest = {0};
        matrix.forEach((i, j, a) -> widest[0] = Math.max(widest[0], Math.abs(place[i] - place[j])));
        return widest[0];
    }

    public static int[] inverse(int[] order) {
        int[] place = new int[order.length];
        for (int i = 0; i < order.length; i++) {
            place[order[i]] = i;
        }
        return place;
    }

    /** George's nested dissection: a middle level set cuts each part in two, and is eliminated after both. */
    static int[] nestedDissection(SparseMatrix matrix) {
        Orderings orderings = new Orderings(matrix);
        int n = matrix.size();
        int[] start = orderings.graph.start();
        // A nearly full row joins everything into two levels, so such rows are taken out and go last.
        IntPredicate crowded = i -> start[i + 1] - start[i] > 20 + 10 * Math.sqrt(n);
        IntStream.Builder backwards = IntStream.builder();
        IntStream.range(0, n).filter(crowded).forEach(backwards);
        Deque<int[]> pending = new ArrayDeque<>(
                List.of(IntStream.range(0, n).filter(crowded.negate()).toArray()));
        while (!pending.isEmpty()) {
            Checkpoint.pass();
            for (int[] component : orderings.components(pending.pop())) {
                int depth = orderings.level[component[component.length - 1]];
                if (component.length <= SMALLEST_PART || depth < 2) {
                    Arrays.stream(component).forEach(backwards);
                    continue;
                }
                int middle = Math.max(1, Math.min(depth - 1, orderings.level[component[component.length / 2]]));
                IntPredicate separates = node -> orderings.level[node] == middle && orderings.leadsOn(node);
                Arrays.stream(component).filter(separates).forEach(backwards);
                pending.push(Arrays.stream(component).filter(separates.negate()).toArray());
            }
        }
        int[] reversed = backwards.build().toArray();
        return IntStream.range(0, n).map(i -> reversed[n - 1 - i]).toArray();
    }

    private boolean leadsOn(int node) {
        return Arrays.stream(graph.column(), graph.start()[node], graph.start()[node + 1])
                .anyMatch(next -> part[next] == part[node] && level[next] > level[node]);
    }

    /** The connected parts of a set of nodes, each in breadth-first order from one of its far ends. */
    private List<int[]> components(int[] nodes) {
        int whole = ++parts;
        Arrays.stream(nodes).forEach(node -> part[node] = whole);
        List<int[]> found = new ArrayList<>();
        for (int node : nodes) {
            if (part[node] == whole) {
                int size = search(node);
                search(queue[size - 1]);
                found.add(Arrays.copyOf(queue, size));
            }
        }
        return found;
    }

    /** Moves all that the root reaches within its part to a new part, and returns how many that are. */
    private int search(int root) {
        int within = part[root];
        part[root] = ++parts;
        level[root] = 0;
        queue[0] = root;
        int size = 1;
        for (int head = 0; head < size; head++) {
            for (int e = graph.start()[queue[head]]; e < graph.start()[queue[head] + 1]; e++) {
                int next = graph.column()[e];
                if (part[next] == within) {
                    part[next] = parts;
                    level[next] = level[queue[head]] + 1;
                    queue[size++] = next;
                }
            }
        }
        return size;
    }
}
