package dev.residuum.core.kernel;

/**
 * Consecutive points of a grid row of a 3-, 5- or 7-point operator, whose neighbours all lie the same way off in a vector.
 *
 * @param weights for the centre and each neighbour, the coefficients by the point's place in its row
 * @param reach how far each neighbour is from its point; a missing one has zero weights and no reach
 * @param uniform the weights are constant and opposite ones are equal, so that a kernel can keep them in registers
 * @param solid there are neighbours in the third direction
 */
public record StarRun(double[][] weights, int[] reach, int from, int to, boolean uniform, boolean solid) {
    public static final int CENTRE = 0;
    public static final int WEST = 1;
    public static final int EAST = 2;
    public static final int SOUTH = 3;
    public static final int NORTH = 4;
    public static final int BELOW = 5;
    public static final int ABOVE = 6;

    /** A weight of the first point. */
    double weight(int entry) {
        return weights[entry][from];
    }

    /** (A u) at point i of the row that starts at an index. */
    double product(double[] u, int at, int i) {
        int node = at + i;
        double sum = weights[CENTRE][i] * u[node]
                + (weights[WEST][i] * u[node + reach[WEST]] + weights[EAST][i] * u[node + reach[EAST]])
                + (weights[SOUTH][i] * u[node + reach[SOUTH]] + weights[NORTH][i] * u[node + reach[NORTH]]);
        return solid
                ? sum + (weights[BELOW][i] * u[node + reach[BELOW]] + weights[ABOVE][i] * u[node + reach[ABOVE]])
                : sum;
    }
}
