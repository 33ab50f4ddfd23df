package dev.residuum.core.plan.accuracy;

/** Richardson's extrapolation, for an error C hᵖ on three grids. */
public final class Richardson {
    private Richardson() {}

    /**
     * The order p that gives two differences between successive grids.
     *
     * @param fineRatio of the spacings of the two finer grids, and likewise {@code coarseRatio}
     */
    public static double order(double fineDifference, double coarseDifference, double fineRatio, double coarseRatio) {
        double observed = coarseDifference / fineDifference;
        double order = Math.log(observed) / Math.log(fineRatio);
        for (int round = 0; fineRatio != coarseRatio && Math.abs(order) > 1e-6 && round < 8; round++) {
            order = Math.log(observed * (Math.pow(fineRatio, order) - 1) / (Math.pow(coarseRatio, order) - 1))
                    / Math.log(fineRatio);
        }
        return order;
    }

    /** The error of the finer of two grids, for each unit of their difference. */
    public static double share(double ratio, double order) {
        return 1 / (Math.pow(ratio, order) - 1);
    }
}
