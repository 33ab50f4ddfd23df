package dev.residuum.core.time.hyperbolic;

import dev.residuum.core.discretization.CutCells;
import dev.residuum.core.grid.Grid;
import dev.residuum.core.grid.PointFormula;
import dev.residuum.core.grid.Side;
import dev.residuum.core.kernel.Vectors;
import dev.residuum.core.problem.Boundary;
import dev.residuum.core.problem.Condition;
import dev.residuum.core.problem.TimeOptions;
import dev.residuum.core.problem.TimeOptions.Limiter;
import dev.residuum.core.problem.TimeOptions.Scheme;
import dev.residuum.core.problem.Value;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;

/** The numerical fluxes of a conservation law, and their divergence. What leaves one cell enters the next. */
final class Transport {
    final List<Faces> faces;
    final List<Flux> fluxes;

    /** For each axis, the nodes at its ends that nothing passes. */
    private final List<BitSet> walls;

    private final TimeOptions options;
    private final double[] left;
    private final double[] right;
    private final double[] flux;
    private final double[] nodal;

    Transport(Grid grid, List<Faces> faces, List<Value> components, Boundary boundary, TimeOptions options) {
        walls = IntStream.range(0, grid.dimensions())
                .mapToObj(axis -> walls(grid, boundary, axis))
                .toList();
        this.options = options;
        this.faces = faces;
        double[][] work = new double[7][grid.shape().nodes()];
        fluxes = faces.stream()
                .map(across -> new Flux(grid, components.get(across.axis), across, work))
                .toList();
        left = work[3];
        right = work[4];
        flux = work[5];
        nodal = work[6];
    }

    private static BitSet walls(Grid grid, Boundary boundary, int axis) {
        BitSet nodes = new BitSet();
        for (Side side : List.of(Side.of(axis, -1), Side.of(axis, 1))) {
            boundary.on(side).stream()
                    .filter(piece -> piece.condition() instanceof Condition.Wall)
                    .map(piece -> new PointFormula(piece.where()))
                    .forEach(where -> grid.shape()
                            .side(side)
                            .filter(node -> where.holds(grid.point(node)))
                            .forEach(nodes::set));
        }
        return nodes;
    }

    /** The edge may be one too. */
    boolean hasWalls() {
        return faces.get(0).isShaped() || walls.stream().anyMatch(nodes -> !nodes.isEmpty());
    }

    boolean isWall(Faces across, int node) {
        return walls.get(across.axis).get(node);
    }

    /** The cell at a wall is half as wide as the others, and fills twice as fast. A cut cell is small for its faces too. */
    double narrowing(Faces across) {
        return (walls.get(across.axis).isEmpty() ? 1 : 2) / (across.isShaped() ? CutCells.LEAST_FILL : 1);
    }

    /** out −= scale ∇·flux along one axis, with the flux of a scheme that needs only the present state. */
    void subtract(Faces across, Scheme scheme, double time, double[] u, double scale, double[] out) {
        Flux law = fluxes.get(across.axis);
        across.forEach((node, before, after, i) -> {
            left[node] = u[node];
            right[node] = u[after];
        });
        if (scheme == Scheme.MUSCL || scheme == Scheme.UPWIND2) {
            reconstruct(across, scheme, u, scheme == Scheme.MUSCL ? law.inflections(time, u, nodal) : Inflections.NONE);
        }
        if (scheme == Scheme.FTCS || scheme == Scheme.LEAPFROG || scheme == Scheme.LAX) {
            law.atFaces(time, left, flux);
            law.atFaces(time, right, nodal);
            Vectors.combine(flux, 0.5, flux, 0.5, nodal);
            if (scheme == Scheme.LAX) {
                double share = 1 / (faces.size() * scale);
                across.forEach((node, before, after, i) -> flux[node] -=
                        after == node ? 0 : share * across.averaging[i] * (u[after] - u[node]) / across.spacing[i]);
            }

        } else {
            law.riemann(across, time, left, right, scheme == Scheme.GODUNOV || scheme == Scheme.MUSCL, flux);
        }
        law.atNodes(time, u, nodal);
        subtractFlux(across, scale, out);
    }

    /**
     * Richtmyer's two steps along one axis: the faces' states half a step on, then their flux. The rate is what all but this
     * axis's flux add to ∂u/∂t at the nodes.
     */
    void subtractLaxWendroff(Faces across, double time, double dt, double[] u, double[] rate, double[] out) {
        Flux law = fluxes.get(across.axis);
        law.atNodes(time, u, nodal);
        across.forEach((node, before, after, i) -> {
            double divergence = after == node
                    ? 0
                    : (across.nodeArea[(i + 1) % across.size] * nodal[after] - across.nodeArea[i] * nodal[node])
                            / (across.area[i] * across.spacing[i]);
            left[node] = (u[node] + u[after]) / 2 + dt / 2 * ((rate[node] + rate[after]) / 2 - divergence);
        });
        law.atFaces(time + dt / 2, left, flux);
        subtractFlux(across, dt, out);
    }

    /** out −= scale ∇·q, for von Neumann and Richtmyer's q = (width · h)² (∂u/∂x)² where u falls. */
    void subtractViscosity(double[] u, double scale, double[] out) {
        double width = options.artificialViscosity();
        for (Faces across : width == 0 ? List.<Faces>of() : faces) {
            across.forEach((node, before, after, i) ->
                    flux[node] = Math.pow(width * Math.min(0, u[after] - u[node]), 2));
            across.addDivergence(-scale, flux, out);
        }
    }

    /**
     * An upwind step at a side reaches only half a cell in, and so sees half of how the flux itself varies with the place. This
     * takes the other half from out.
     */
    void subtractAtSides(Faces across, double time, double[] u, double scale, double[] out) {
        Flux law = fluxes.get(across.axis);
        across.forEach(
                (node, before, after, i) -> left[node] = u[i == across.size - 2 && !across.periodic ? after : node]);
        law.atFaces(time, left, flux);
        law.atNodes(time, u, nodal);
        double nothing = 1e-14 * Vectors.maxAbs(flux);
        across.forEach((node, before, after, i) -> {
            if ((before == node || after == node) && isOpen(across, node, i, nothing)) {
                double within = within(across, node, before, i);
                out[node] += (before == node ? scale : -scale)
                        * across.sideGain(node)
                        * (across.nodeArea[i] * nodal[node] - within)
                        / 2
                        / across.width[i];
            }
        });
    }

    /** Whether anything passes the side at a node, by the flux that was last taken at the nodes. Nothing does at r = 0. */
    private boolean isOpen(Faces across, int node, int i, double nothing) {
        return !isWall(across, node) && across.nodeArea[i] > 0 && Math.abs(nodal[node]) > nothing;
    }

    /** What passes the one face of a node on a side; the node's own flux, if the edge's terms have that face. */
    private double within(Faces across, int node, int before, int i) {
        return across.open(before) == 0
                ? across.nodeArea[i] * nodal[node]
                : across.area[before == node ? i : i - 1] * flux[before];
    }

    /** The rate that the viscosity adds to the step limit along an axis. */
    double viscousRate(Faces across, double[] u) {
        across.forEach((node, before, after, i) -> flux[node] =
                after == node || across.open(node) == 0 ? 0 : Math.min(0, u[after] - u[node]) / across.spacing[i]);
        return 4 * Math.pow(options.artificialViscosity(), 2) * Vectors.maxAbs(flux);
    }

    /**
     * At a side, the flux is the mean of the node's own and that of the face within, which lets the half cell take the
     * step of a whole one. At a wall, or where the node's own flux vanishes, the side is closed.
     */
    private void subtractFlux(Faces across, double scale, double[] out) {
        across.addDivergence(-scale, flux, out);
        if (across.periodic) {
            return;
        }
        double nothing = 1e-14 * Vectors.maxAbs(flux);
        across.forEach((node, before, after, i) -> {
            if ((before == node || after == node) && isOpen(across, node, i, nothing)) {
                double within = within(across, node, before, i);
                out[node] += (before == node ? scale : -scale)
                        * across.sideGain(node)
                        * (across.nodeArea[i] * nodal[node] + within)
                        / 2
                        / across.width[i];
            }
        });
    }

    /** Moves the two states of each face from their nodes to the face, along limited or upstream slopes. */
    private void reconstruct(Faces across, Scheme scheme, double[] u, Inflections inflections) {
        across.forEach((node, before, after, i) -> {
            double behind = before == node || across.open(before) == 0
                    ? 0
                    : (u[node] - u[before]) / across.spacing[across.previous(i)];
            double ahead = after == node || across.open(node) == 0 ? 0 : (u[after] - u[node]) / across.spacing[i];
            boolean limited = scheme == Scheme.MUSCL;
            // At an end there is one slope, which reaches only to the mean of the two nodes.
            double slope = before == node
                    ? ahead
                    : after == node
                            ? 0
                            : limited
                                    ? switch (inflections.around(across, u, node, i)) {
                                        case NONE -> limit(options.limiter(), behind, ahead);
                                        case SMOOTH -> limit(Limiter.MINMOD, behind, ahead);
                                        case STEEP -> 0;
                                    }
                                    : behind;
            if (limited && across.besideSteps.get(node)) {
                return;
            }
            if (after != node) {
                left[node] += slope * across.spacing[i] / 2;
            }
            if (before != node) {
                right[before] -= (limited ? slope : ahead) * across.spacing[across.previous(i)] / 2;
            }
        });
    }

    private static double limit(Limiter limiter, double behind, double ahead) {
        if (behind > 0 != ahead > 0 || behind == 0 || ahead == 0) {
            return 0;
        }
        double small = Math.min(Math.abs(behind), Math.abs(ahead));
        double large = Math.max(Math.abs(behind), Math.abs(ahead));
        return Math.signum(ahead)
                * switch (limiter) {
                    case MINMOD -> small;
                    case VAN_LEER -> 2 * small * (large / (small + large));
                    case MC -> Math.min(2 * small, (small + large) / 2);
                    case SUPERBEE -> Math.min(2 * small, large);
                };
    }
}
