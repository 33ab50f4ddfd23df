package dev.residuum.core.linear.direct;

import dev.residuum.core.linear.SparseBuilder;
import dev.residuum.core.linear.SparseMatrix;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** Orders of the unknowns that keep the band of a sparse matrix narrow, from the level sets of its graph. */
public final class Orderings {

    private final SparseMatrix graph;
    /** The part that each node is in; a search stays within one. */
    private final int[] part;

    private final int[] level;
    private final int[] queue;
    private int parts;

    private Orderings(SparseMatrix matrix) {
        graph = graph(matrix);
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

    /** A matrix with an entry wherever the given one or its transpose has one. */
    static SparseMatrix graph(SparseMatrix matrix) {
        List<SparseMatrix> both = List.of(matrix, matrix.transposed());
        return SparseBuilder.inParallel(matrix.size(), matrix.size(), 2L * matrix.entries(), () -> (i, row) -> {
            for (SparseMatrix each : both) {
                for (int e = each.start()[i]; e < each.start()[i + 1]; e++) {
                    row.add(each.column()[e], 1);
                }
            }
        });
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
