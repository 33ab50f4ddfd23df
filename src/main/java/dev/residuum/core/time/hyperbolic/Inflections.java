package dev.residuum.core.time.hyperbolic;

/**
 * Where a flux changes from convex to concave. A shock across such a state must often open into a fan, and a steep limiter
 * holds it up as a wrong solution that no grid refines away (Kurganov, Petrova and Popov, 2007). So slopes near one are cut to
 * minmod's, and within the shock itself to zero.
 *
 * @param states the values of u at which the curvature changes sign, in the middle of the grid
 * @param curvature ∂²flux/∂u² at the nodes, which shows the same elsewhere; empty if the flux cannot inflect
 * @param range of u over the grid
 */
record Inflections(double[] states, double[] curvature, double range) {
    static final Inflections NONE = new Inflections(new double[0], new double[0], 0);
    /** A captured shock is about so many cells wide on each side. */
    static final int REACH = 3;
    /** Steps from node to node that differ by this part of the whole range belong to no smooth solution. */
    static final double ROUGH = 0.05;

    /** What lies near a node. */
    enum Crossing {
        NONE,
        SMOOTH,
        STEEP
    }

    Crossing around(Faces across, double[] u, int node, int i) {
        if (curvature.length == 0 || !turns(across, u, node, i)) {
            return Crossing.NONE;
        }
        for (int steps = -REACH; steps <= REACH; steps++) {
            int before = across.neighbour(node, i, steps - 1);
            int other = across.neighbour(node, i, steps);
            int after = across.neighbour(node, i, steps + 1);
            if (before != other && after != other && Math.abs(u[after] - 2 * u[other] + u[before]) > ROUGH * range) {
                return Crossing.STEEP;
            }
        }
        return Crossing.SMOOTH;
    }

    private boolean turns(Faces across, double[] u, int node, int i) {
        for (int steps = -REACH; steps <= REACH; steps++) {
            int other = across.neighbour(node, i, steps);
            if (u[other] == u[node]) {
                continue;
            }
            if (curvature[other] * curvature[node] < 0) {
                return true;
            }
            for (double state : states) {
                if (u[other] < state != u[node] < state) {
                    return true;
                }
            }
        }
        return false;
    }
}
