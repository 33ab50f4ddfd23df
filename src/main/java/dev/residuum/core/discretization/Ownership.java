package dev.residuum.core.discretization;

import dev.residuum.core.grid.CellPart;
import dev.residuum.core.grid.Domain;
import dev.residuum.core.grid.Shape;
import dev.residuum.core.kernel.Checkpoint;
import dev.residuum.core.kernel.Vectors;
import dev.residuum.core.problem.Boundary.Piece;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * Gives each part of a cut cell to a node. A node within has the part that holds it. A node beyond the edge has the largest part of its
 * cell if no condition pins the field there, and is then a ghost: an unknown that no result shows. Other parts go to the neighbour
 * that they are most open to.
 */
final class Ownership {
    /** A part that is open by less than this share of every face is too small to have an equation. */
    private static final double SLIVER = 1e-6;

    /** A part is passed on through so many others at most. */
    private static final int FARTHEST = 3;

    /** A part of the cell of a node, and the conditions on its facets. */
    static final class Share {
        final int node;
        final CellPart part;
        final List<Piece> pieces;
        final List<Link> links = new ArrayList<>();
        int owner = -1;

        Share(int node, CellPart part, List<Piece> pieces) {
            this.node = node;
            this.part = part;
            this.pieces = pieces;
        }
    }

    /** The opening between two parts, along an axis. */
    record Link(Share lower, Share upper, int axis, CellPart.Patch opening) {
        Share other(Share share) {
            return share.equals(lower) ? upper : lower;
        }
    }

    final List<Share> shares = new ArrayList<>();
    final List<Link> links = new ArrayList<>();

    /** For each ghost: the node within that it is nearest to, counting open faces. */
    final Map<Integer, Integer> hosts = new TreeMap<>();

    private final Domain domain;
    private final Shape shape;
    private final EdgeConditions conditions;
    private final Map<Integer, List<Share>> cut = new LinkedHashMap<>();
    private final Map<Integer, Share> whole = new HashMap<>();

    /** By axis, the nodes whose face to the next a pinning cut has taken the place of. */
    private final BitSet[] pinned = {new BitSet(), new BitSet(), new BitSet()};

    Ownership(Domain domain, Map<Integer, List<CellPart>> parts, EdgeConditions conditions) {
        this.domain = domain;
        this.conditions = conditions;
        shape = domain.grid().shape();
        conditions
                .pinningCuts()
                .forEach(line -> pinned[line.axis()].set(
                        line.outward() > 0 ? line.node() : shape.neighbour(line.node(), line.axis(), -1)));
        parts.forEach((node, own) -> cut.put(
                node,
                own.stream()
                        .map(part -> new Share(
                                node,
                                part,
                                part.facets().stream()
                                        .map(facet -> conditions.at(facet.outline(), facet.place()))
                                        .toList()))
                        .toList()));
        cut.values().forEach(shares::addAll);
        // Cells that count as whole need no links but those by which their other parts find an owner.
        BitSet linked = new BitSet();
        shares.stream()
                .filter(share -> !conditions.pinsAll() || !share.part.holdsNode())
                .forEach(share -> linked.set(share.node));
        linked.stream().forEach(node -> {
            Checkpoint.pass();
            for (int axis = 0; axis < domain.grid().dimensions(); axis++) {
                link(node, axis);
                int before = shape.neighbour(node, axis, -1);
                if (before >= 0 && !linked.get(before)) {
                    link(before, axis);
                }
            }
        });
        raiseGhosts();
        for (int round = 0; round < FARTHEST; round++) {
            adopt();
        }
        shares.stream()
                .filter(share -> share.owner < 0 && !domain.outside().get(share.node))
                .forEach(share -> share.owner = share.node);
    }

    boolean isCut(int node) {
        return cut.containsKey(node);
    }

    boolean isPinned(int node, int axis) {
        return pinned[axis].get(node);
    }

    /** The parts of a cell that are open on one of its faces. */
    private List<Share> opening(int node, int way) {
        List<Share> own = cut.get(node);
        if (own == null) {
            return node < 0 || domain.outside().get(node)
                    ? List.of()
                    : List.of(whole.computeIfAbsent(node, any -> {
                        Share share = new Share(node, CellPart.whole(domain.grid(), node), List.of());
                        share.owner = node;
                        return share;
                    }));
        }
        return own.size() == 1
                ? (own.get(0).part.faces().get(way).size() > 0 ? own : List.of())
                : own.stream()
                        .filter(share -> share.part.faces().get(way).size() > 0)
                        .toList();
    }

    /** Two cells have measured their common face each for itself. The one that sees more parts there is believed. */
    private void link(int node, int axis) {
        List<Share> lower = opening(node, 2 * axis + 1);
        List<Share> upper = lower.isEmpty() ? lower : opening(shape.neighbour(node, axis, 1), 2 * axis);
        boolean fromBelow = lower.size() > upper.size() || (lower.size() == upper.size() && cut.containsKey(node));
        for (Share share : lower.isEmpty() || upper.isEmpty() ? List.<Share>of() : fromBelow ? lower : upper) {
            CellPart.Patch patch = share.part.faces().get(2 * axis + (fromBelow ? 1 : 0));
            Share other = Collections.min(
                    fromBelow ? upper : lower,
                    Comparator.comparingDouble(candidate ->
                            distance(patch, candidate.part.faces().get(2 * axis + (fromBelow ? 0 : 1)), axis)));
            Link link = new Link(fromBelow ? share : other, fromBelow ? other : share, axis, patch);
            links.add(link);
            share.links.add(link);
            other.links.add(link);
        }
    }

    private static double distance(CellPart.Patch a, CellPart.Patch b, int axis) {
        double sum = 0;
        for (int d = 0; d < 3; d++) {
            sum += d == axis ? 0 : Math.abs(a.place()[d] - b.place()[d]);
        }
        return sum;
    }

    /** Spreads from the nodes within, so that no ghost is on an island. */
    private void raiseGhosts() {
        Deque<Share> reached = new ArrayDeque<>(whole.values());
        shares.stream()
                .filter(share -> share.part.holdsNode() && !domain.outside().get(share.node))
                .forEach(share -> {
                    share.owner = share.node;
                    reached.add(share);
                });
        while (!conditions.pinsAll() && !reached.isEmpty()) {
            Share from = reached.remove();
            for (Link link : from.links) {
                Share other = link.other(from);
                if (other.owner < 0
                        && !isPinned(link.lower.node, link.axis)
                        && mayBeGhost(other)
                        && link.opening.size()
                                > SLIVER
                                        * CellPart.whole(domain.grid(), other.node)
                                                .faces()
                                                .get(2 * link.axis)
                                                .size()) {
                    other.owner = other.node;
                    hosts.put(other.node, hosts.getOrDefault(from.node, from.node));
                    reached.add(other);
                }
            }
        }
    }

    private boolean mayBeGhost(Share share) {
        boolean free = false;
        for (int f = 0; f < share.pieces.size(); f++) {
            CellPart.Facet facet = share.part.facets().get(f);
            double[] way = domain.grid().way(share.node, facet.place());
            boolean pins = conditions.pins(share.pieces.get(f));
            if (pins && Vectors.dot(way, facet.vector()) <= 0) {
                return false;
            }
            free |= !pins;
        }
        return free
                && domain.outside().get(share.node)
                && share.equals(Collections.max(
                        cut.getOrDefault(share.node, List.of()),
                        Comparator.comparingDouble(other -> other.part.volume().size())));
    }

    private void adopt() {
        Map<Share, Integer> adopted = new HashMap<>();
        for (Share share : shares) {
            if (share.owner < 0) {
                share.links.stream()
                        .filter(link -> link.other(share).owner >= 0)
                        .max(Comparator.comparingDouble(link -> link.opening.size()))
                        .ifPresent(link -> adopted.put(share, link.other(share).owner));
            }
        }
        adopted.forEach((share, owner) -> share.owner = owner);
    }
}
