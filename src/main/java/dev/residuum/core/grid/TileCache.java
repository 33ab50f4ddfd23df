package dev.residuum.core.grid;

import java.util.Arrays;
import java.util.BitSet;

/** The tiles of an intermediate that one thread has computed last. One that is wanted and not there replaces the oldest. */
final class TileCache {

    /** Fields lie three cache lines more than a tile apart, so that rows of a power of two do not compete for one set of the cache. */
    private static final int GAP = 24;

    private final TileProgram program;
    private final TileProgram.Worker worker;
    private final double[][] values;
    private final int[] tileAt;

    /** Where each tile was last put. */
    private final int[] placeOf;

    private final BitSet held = new BitSet();
    private int oldest;

    /** The capacity must be more than the tiles that are held at once. */
    TileCache(TileProgram program, int capacity) {
        this.program = program;
        worker = program.new Worker();
        values = new double[capacity][0];
        tileAt = new int[capacity];
        placeOf = new int[program.tiles.count];
    }

    /** Forgets every tile. */
    void begin(TileProgram.Arguments arguments) {
        Arrays.fill(tileAt, -1);
        oldest = 0;
        worker.begin(arguments);
    }

    /** Where a field begins among a tile's values. */
    int start(int field) {
        return field * (program.tiles.longest + GAP);
    }

    /** They may be overwritten by the next call. */
    double[] values(int tile) {
        if (tileAt[placeOf[tile]] != tile) {
            int place;
            do {
                place = oldest;
                oldest = (oldest + 1) % values.length;
            } while (held.get(place));
            if (values[place].length == 0) {
                values[place] = new double[start(program.outputs)];
            }
            worker.run(tile, values[place], this::start);
            tileAt[place] = tile;
            placeOf[tile] = place;
        }
        return values[placeOf[tile]];
    }

    /** A tile's values, which stay until {@link #release}. */
    double[] hold(int tile) {
        double[] found = values(tile);
        held.set(placeOf[tile]);
        return found;
    }

    void release() {
        held.clear();
    }
}
