package dev.residuum.core.kernel;

/**
 * One grid row of a 3-, 5- or 7-point operator: a coefficient array for each neighbour, and where this row and its
 * neighbouring rows start in a vector. A missing neighbour has zero coefficients and points at the row itself.
 *
 * @param uniform away from the two ends the coefficients are constant and opposite ones are equal, so that a kernel
 *     can keep them in registers
 * @param solid the row has neighbours in the third direction
 */
public record StarRow(
        double[] centre,
        double[] west,
        double[] east,
        double[] south,
        double[] north,
        double[] below,
        double[] above,
        int at,
        int southAt,
        int northAt,
        int belowAt,
        int aboveAt,
        boolean uniform,
        boolean solid) {

    public int length() {
        return centre.length;
    }

    /** (A u) at point i. The ends wrap around; their coefficient is zero where the axis is not periodic. */
    public double product(double[] u, int i) {
        int last = centre.length - 1;
        double sum = centre[i] * u[at + i]
                + (west[i] * u[at + (i == 0 ? last : i - 1)] + east[i] * u[at + (i == last ? 0 : i + 1)])
                + (south[i] * u[southAt + i] + north[i] * u[northAt + i]);
        return solid ? sum + (below[i] * u[belowAt + i] + above[i] * u[aboveAt + i]) : sum;
    }
}
