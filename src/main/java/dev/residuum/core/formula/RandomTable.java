package dev.residuum.core.formula;

import java.util.SplittableRandom;

/** White noise: a number in [0, 1) for each point, which follows from the seed and the point's coordinates alone. */
record RandomTable(long seed, boolean inverted) implements Table {
    @Override
    public double at(double x, double y, double z) {
        long state = seed;
        for (double coordinate : new double[] {x, y, z}) {
            // The last bits are rounded off, so that two ways to compute a node's place agree.
            state = new SplittableRandom(state ^ ((Double.doubleToLongBits(coordinate + 0.0) + 0x80) >> 8)).nextLong();
        }
        double value = (state >>> 11) * 0x1p-53;
        return inverted ? 1 / value : value;
    }

    @Override
    public Table reciprocal() {
        return new RandomTable(seed, !inverted);
    }
}
