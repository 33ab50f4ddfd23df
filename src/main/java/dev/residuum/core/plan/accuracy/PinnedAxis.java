package dev.residuum.core.plan.accuracy;

import dev.residuum.core.grid.Axis;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** The {@link Pins} across one axis, and the coarser and finer axes that keep them. */
final class PinnedAxis {
    /** With fewer intervals for each pinned node, the errors are left to average out. */
    private static final int FEWEST_INTERVALS = 4;

    private final Axis own;
    private final double hair;

    /** By node: how far it is from where it should be. A pinned face has both its nodes here. */
    private final NavigableMap<Integer, Double> offsets = new TreeMap<>();

    private final List<Double> facePlanes = new ArrayList<>();

    /** The {@link Planes} of formulas that are sampled between nodes pin nodes, and those of formulas sampled at them pin faces. */
    PinnedAxis(Axis own, Set<Double> betweenNodes, Set<Double> atNodes) {
        this.own = own;
        hair = own.hair();
        betweenNodes.forEach(this::pinNode);
        atNodes.forEach(this::pinFace);
        if (offsets.size() * FEWEST_INTERVALS > own.intervals()) {
            offsets.clear();
            facePlanes.clear();
        }
    }

    /** The last node that is not past a plane. */
    private int before(double plane) {
        int node = own.interval(plane);
        return own.node(node + 1) <= plane ? node + 1 : own.node(node) > plane ? node - 1 : node;
    }

    /** The node stops a little short of the plane, so that it stays in its own material. */
    private void pinNode(double plane) {
        int before = before(plane);
        int node = own.face(before) <= plane ? before + 1 : before;
        if (node > 0 && node < own.intervals()) {
            offsets.putIfAbsent(node, offset(own.node(node), plane + (node > before ? 1 : -1) * rounding(plane) / 4));
        }
    }

    private void pinFace(double plane) {
        int node = before(plane);
        if (node > 0
                && node < own.intervals() - 1
                && offsets.subMap(node - 1, node + 3).isEmpty()) {
            offsets.put(node, offset(own.face(node), plane));
            offsets.put(node + 1, offset(own.face(node), plane));
            facePlanes.add(plane);
        }
    }

    private double rounding(double place) {
        return 1e-3 * hair + 16 * Math.ulp(place);
    }

    private double offset(double place, double plane) {
        return Math.abs(plane - place) < rounding(place) ? 0 : plane - place;
    }

    boolean isOff() {
        return offsets.values().stream().anyMatch(offset -> offset != 0);
    }

    private int indexIn(Axis other, int node) {
        return other.interval(own.node(node) + hair);
    }

    Axis moved(Axis axis) {
        if (!isOff()) {
            return axis;
        }
        double[] places = IntStream.rangeClosed(0, axis.intervals())
                .mapToDouble(axis::node)
                .toArray();
        offsets.forEach((node, offset) -> places[indexIn(axis, node)] += offset);
        return Axis.through(places, axis.periodic());
    }

    /** An odd cell lies midway between the pins, where the answer is smooth. */
    Axis halved(Axis axis, int unit) {
        int[] ends = IntStream.concat(
                        offsets.keySet().stream().mapToInt(node -> indexIn(axis, node)), IntStream.of(axis.intervals()))
                .toArray();
        if (offsets.isEmpty() || Arrays.stream(ends).allMatch(end -> end % 2 == 0)) {
            return axis.coarsened(Math.max(2, unit * ((axis.intervals() / unit + 1) / 2)));
        }
        List<Integer> kept = new ArrayList<>(List.of(0));
        for (int end : ends) {
            int start = kept.get(kept.size() - 1);
            int count = Math.max(1, (end - start) / 2);
            for (int cell = 1; cell <= count; cell++) {
                kept.add(2 * cell <= count ? start + 2 * cell : end - 2 * (count - cell));
            }
        }
        return Axis.through(kept.stream().mapToDouble(axis::node).toArray(), axis.periodic());
    }

    boolean pinsFaces() {
        return !facePlanes.isEmpty();
    }

    /** The interval around a pinned face is cut in three, and every other in two or left whole. */
    Axis cut(Axis axis, boolean all) {
        if (!pinsFaces()) {
            return all ? axis.refined() : axis;
        }
        List<Integer> around = facePlanes.stream().map(axis::interval).toList();
        DoubleStream.Builder places = DoubleStream.builder();
        for (int i = 0; i < axis.intervals(); i++) {
            int parts = around.contains(i) ? 3 : all ? 2 : 1;
            for (int part = 0; part < parts; part++) {
                places.add(axis.node(i) + axis.spacing(i) * part / parts);
            }
        }
        return Axis.through(places.add(axis.to()).build().toArray(), axis.periodic());
    }
}
