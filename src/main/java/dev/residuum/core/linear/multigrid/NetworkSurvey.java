package dev.residuum.core.linear.multigrid;

import dev.residuum.core.grid.Shape;
import dev.residuum.core.kernel.Parallel;
import java.util.Arrays;

/** Looks at whether point smoothing, blocks of two nodes along each axis, and single precision can be trusted with a network. */
final class NetworkSurvey {
    /** A node is anisotropic if both links along one axis are so many times both links along another. */
    private static final float ANISOTROPY = 3.5f;

    private static final double MOST_ANISOTROPIC_SHARE = 2e-3;

    /**
     * Rounding a correction to single precision adds ε² κ to its energy, for a condition number κ. At this κ that is a few hundredths,
     * which conjugate gradients still bear.
     */
    private static final double WORST_CONDITION = 2e13;

    /** A node is heavy if its strongest link is this share of its block's. */
    private static final float HEAVY = 0.1f;

    /** Heavy nodes are joined by links of at least this share; on the finest level, where sweeps mend more and noise is common, of a tenth of it. */
    private static final float JOINING = 0.02f;

    /** Each block that merges what should be apart costs conjugate gradients an iteration or two. */
    private static final int MOST_MERGING_BLOCKS = 2;

    /** Every so many nodes are sampled, and five times fewer of over a million. */
    private static final int SAMPLING = 7;

    private final Network network;
    private final Shape shape;

    private final float joining;

    NetworkSurvey(Network network, boolean finest) {
        joining = finest ? JOINING / 10 : JOINING;
        this.network = network;
        shape = network.shape;
    }

    boolean isSound() {
        return isIsotropicAndWellConditioned() && blocksHoldTogether();
    }

    private boolean isIsotropicAndWellConditioned() {
        long nodes = 0;
        long anisotropic = 0;
        double least = Double.POSITIVE_INFINITY;
        double most = 0;
        double total = 0;
        for (int r = 0; r < shape.rows(); r++) {
            for (int i = network.first[r] + r % SAMPLING;
                    i < network.end[r];
                    i += SAMPLING * (shape.nodes() > 1_000_000 ? 5 : 1)) {
                float strong = 0;
                float weak = Float.POSITIVE_INFINITY;
                float strongest = 0;
                for (int axis = 0; axis < network.axes; axis++) {
                    float after = network.links[axis][network.at(r, i)];
                    float before = network.before(axis, r, i);
                    strong = Math.max(strong, Math.min(before, after));
                    weak = Math.min(weak, Math.max(before, after));
                    strongest = Math.max(strongest, Math.max(before, after));
                }
                if (strongest > 0) {
                    nodes++;
                    anisotropic += strong > ANISOTROPY * weak && isAnisotropicAround(r, i) ? 1 : 0;
                    least = Math.min(least, strongest);
                    most = Math.max(most, strongest);
                    total += strongest;
                }
            }
        }
        double length = Math.max(shape.nx(), Math.max(shape.ny(), shape.nz()));
        return nodes > 0
                && anisotropic <= MOST_ANISOTROPIC_SHARE * nodes
                && most / least * length * length <= WORST_CONDITION
                && total / nodes * shape.nodes() <= WORST_CONDITION * anchoring();
    }

    /** Noise that has no direction evens out over 64 nodes. */
    private boolean isAnisotropicAround(int r, int i) {
        double[] sums = new double[network.axes];
        int reach = network.axes == 2 ? 4 : 2;
        for (int place = 0; place < 4 * reach * reach; place++) {
            int row = shape.row(
                    r % shape.ny() + place % (2 * reach) - reach, r / shape.ny() + place / (2 * reach) - reach);
            for (int x = Math.max(0, i - reach); row >= 0 && x < Math.min(shape.nx(), i + reach); x++) {
                for (int axis = 0; axis < sums.length; axis++) {
                    sums[axis] += network.links[axis][network.at(row, x)];
                }
            }
        }
        Arrays.sort(sums);
        return sums[sums.length - 1] > ANISOTROPY * sums[0];
    }

    private double anchoring() {
        return Parallel.sum(network.anchors.length, 1, (from, to) -> {
            double sum = 0;
            for (int at = from; at < to; at++) {
                if (network.anchors[at] > 0) {
                    sum += network.anchors[at];
                }
            }
            return sum;
        });
    }

    /** Whether nearly no block holds heavy nodes that are apart, as on the two sides of a thin wall or of a gap between islands. */
    boolean blocksHoldTogether() {
        int coarseRows = (shape.ny() + 1) / 2;
        return MOST_MERGING_BLOCKS
                >= Parallel.sum(coarseRows * ((shape.nz() + 1) / 2), 4L * shape.nx(), (from, to) -> {
                    int merging = 0;
                    float[] least = new float[network.half];
                    float[] most = new float[network.half];
                    for (int row = from; row < to && merging <= MOST_MERGING_BLOCKS; row++) {
                        merging += mergingBlocks(2 * (row % coarseRows), 2 * (row / coarseRows), least, most);
                    }
                    return merging;
                });
    }

    /** A block whose inner links are all within a small factor of each other, and of those that leave it, needs no closer look. */
    private int mergingBlocks(int j, int k, float[] least, float[] most) {
        int from = shape.nx();
        int to = 0;
        for (int member = 0; member < 4; member++) {
            int r = shape.row(j + member % 2, k + member / 2);
            if (r >= 0 && network.first[r] < network.end[r]) {
                from = Math.min(from, network.first[r] / 2);
                to = Math.max(to, (network.end[r] + 1) / 2);
            }
        }
        if (from >= to) {
            return 0;
        }
        Arrays.fill(least, from, to, Float.POSITIVE_INFINITY);
        Arrays.fill(most, from, to, 0);
        for (int member = 0; member < 8; member++) {
            int r = shape.row(j + ((member >> 1) & 1), k + (member >> 2));
            for (int axis = 0; r >= 0 && axis < network.axes; axis++) {
                float[] links = network.links[axis];
                boolean inner = ((member >> axis) & 1) == 0;
                for (int c = from, start = network.at(r, member & 1); c < to; c++) {
                    float link = links[start + c];
                    if (link > most[c]) {
                        most[c] = link;
                    }
                    if (inner && link < least[c]) {
                        least[c] = link;
                    }
                }
            }
        }
        int merging = 0;
        for (int c = from; c < to; c++) {
            merging += least[c] <= joining * most[c] && most[c] > 0 && isApart(2 * c, j, k) ? 1 : 0;
        }
        return merging;
    }

    /** Searches from the block's heaviest node through a window that is one node wider on every side, and whose places are bits. */
    private boolean isApart(int i, int j, int k) {
        float[] strongest = new float[8];
        int heaviest = 0;
        for (int member = 0; member < 8; member++) {
            int r = shape.row(j + ((member >> 1) & 1), k + (member >> 2));
            for (int axis = 0; r >= 0 && axis < network.axes; axis++) {
                strongest[member] = Math.max(
                        strongest[member],
                        Math.max(
                                network.links[axis][network.at(r, i + (member & 1))],
                                network.before(axis, r, i + (member & 1))));
            }
            heaviest = strongest[member] > strongest[heaviest] ? member : heaviest;
        }
        long heavy = 0;
        for (int member = 0; member < 8; member++) {
            heavy |= strongest[member] >= HEAVY * strongest[heaviest] ? bit(member) : 0;
        }
        long reached = bit(heaviest);
        for (long done = 0; (heavy & ~reached) != 0 && reached != done; ) {
            long waiting = reached & ~done;
            int place = Long.numberOfTrailingZeros((waiting & heavy) != 0 ? waiting & heavy : waiting);
            done |= 1L << place;
            int r = shape.row(j + ((place >> 2) & 3) - 1, k + (place >> 4) - 1);
            int x = i + (place & 3) - 1;
            for (int axis = 0; axis < network.axes; axis++) {
                int index = (place >> (2 * axis)) & 3;
                int step = 1 << (2 * axis);
                reached |= index < 3 && network.links[axis][network.at(r, x)] > joining * strongest[heaviest]
                        ? 1L << (place + step)
                        : 0;
                reached |= index > 0 && network.before(axis, r, x) > joining * strongest[heaviest]
                        ? 1L << (place - step)
                        : 0;
            }
        }
        return (heavy & ~reached) != 0;
    }

    private static long bit(int member) {
        return 1L << (21 + (member & 1) + 4 * ((member >> 1) & 1) + 16 * (member >> 2));
    }
}
