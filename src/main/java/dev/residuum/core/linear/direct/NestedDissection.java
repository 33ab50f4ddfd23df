package dev.residuum.core.linear.direct;

import dev.residuum.core.kernel.Checkpoint;
import dev.residuum.core.kernel.Parallel;
import dev.residuum.core.linear.SparseMatrix;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntConsumer;

/** George's nested dissection: a level set of a breadth-first search cuts each part of a graph in two, and is eliminated after both. */
final class NestedDissection {
    private static final int SMALLEST_PART = 12;
    private static final int SMALLEST_SHARED_PART = 4000;
    private static final int ELIMINATED = -1;

    /** The unknowns at the places from {@code from} up to {@code to}, which separate their children. The whole subtree starts at {@code first}. */
    record Separator(int first, int from, int to, List<Separator> children) {}

    /** The unknown at each place. Those that are coupled to no other come before the root's subtree. */
    final int[] order;

    final Separator root;

    private final int[] start;
    private final int[] neighbour;
    /** The part that each node is in; a search stays within one. Threads work on different parts, and on their places alone. */
    private final int[] part;

    private final int[] level;
    private final int[] queue;
    private final AtomicInteger parts = new AtomicInteger();

    /** The graph is a matrix with a symmetric pattern. */
    NestedDissection(SparseMatrix graph) {
        int n = graph.size();
        start = graph.start();
        neighbour = graph.column();
        part = new int[n];
        level = new int[n];
        queue = new int[n];
        order = new int[n];
        // A nearly full row joins everything into two levels, so such rows are taken out and go last.
        int crowded = (int) (20 + 10 * Math.sqrt(n));
        int first = 0;
        int last = n;
        for (int i = 0; i < n; i++) {
            int degree = start[i + 1] - start[i];
            if (degree == 0 || (degree == 1 && neighbour[start[i]] == i) || degree > crowded) {
                order[degree > crowded ? --last : first++] = i;
                part[i] = ELIMINATED;
            }
        }
        for (int i = 0, at = first; i < n; i++) {
            if (part[i] != ELIMINATED) {
                order[at++] = i;
            }
        }
        root = new Separator(first, last, n, dissect(first, last));
    }

    /** Orders the nodes at some places, which are all those of a part; gives a tree for each connected piece. */
    private List<Separator> dissect(int from, int to) {
        Checkpoint.pass();
        List<int[]> pieces = new ArrayList<>();
        int whole = from < to ? part[order[from]] : 0;
        for (int at = from, end = from; at < to; at++) {
            if (part[order[at]] == whole) {
                int next = search(order[at], end);
                pieces.add(new int[] {end, next});
                end = next;
            }
        }
        System.arraycopy(queue, from, order, from, to - from);
        Separator[] trees = new Separator[pieces.size()];
        IntConsumer cut = piece -> trees[piece] = cut(pieces.get(piece)[0], pieces.get(piece)[1]);
        if (to - from > SMALLEST_SHARED_PART) {
            Parallel.each(trees.length, cut);
        } else {
            for (int piece = 0; piece < trees.length; piece++) {
                cut.accept(piece);
            }
        }
        return List.of(trees);
    }

    /** Of a connected piece in breadth-first order, whose last node is therefore one of its far ends. */
    private Separator cut(int from, int to) {
        if (to - from <= SMALLEST_PART) {
            return new Separator(from, from, to, List.of());
        }
        search(order[to - 1], from);
        if (level[queue[to - 1]] < 2) {
            return new Separator(from, from, to, List.of());
        }
        int middle = narrowestLevel(from, to);
        int kept = from;
        int last = to;
        for (int at = from; at < to; at++) {
            int node = queue[at];
            if (level[node] == middle && leadsOn(node)) {
                order[--last] = node;
            } else {
                order[kept++] = node;
            }
        }
        for (int at = last; at < to; at++) {
            part[order[at]] = ELIMINATED;
        }
        return new Separator(from, last, to, dissect(from, last));
    }

    /** The level that is smallest for the product of what lies on its two sides, among those that leave a quarter on each; else the middle one. */
    private int narrowestLevel(int from, int to) {
        int best = Math.max(1, Math.min(level[queue[to - 1]] - 1, level[queue[(from + to) >>> 1]]));
        double least = Double.POSITIVE_INFINITY;
        for (int begin = from, end = from; begin < to; begin = end) {
            while (end < to && level[queue[end]] == level[queue[begin]]) {
                end++;
            }
            double cost = (end - begin) / ((double) (begin - from) * (to - end));
            if (4L * Math.min(begin - from, to - end) >= to - from && cost < least) {
                least = cost;
                best = level[queue[begin]];
            }
        }
        return best;
    }

    private boolean leadsOn(int node) {
        for (int e = start[node]; e < start[node + 1]; e++) {
            if (part[neighbour[e]] == part[node] && level[neighbour[e]] > level[node]) {
                return true;
            }
        }
        return false;
    }

    /** Moves all that a node reaches within its part to a new part and into the queue, from a place on; returns where they end. */
    private int search(int origin, int from) {
        int within = part[origin];
        int fresh = parts.incrementAndGet();
        part[origin] = fresh;
        level[origin] = 0;
        queue[from] = origin;
        int end = from + 1;
        for (int head = from; head < end; head++) {
            int node = queue[head];
            for (int e = start[node]; e < start[node + 1]; e++) {
                int next = neighbour[e];
                if (part[next] == within) {
                    part[next] = fresh;
                    level[next] = level[node] + 1;
                    queue[end++] = next;
                }
            }
        }
        return end;
    }
}
