package dev.residuum.core.time;

import dev.residuum.core.formula.Enclosure;
import dev.residuum.core.formula.Expr;
import dev.residuum.core.formula.Slots;
import dev.residuum.core.kernel.Checkpoint;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * How a formula runs through time at one place. Interval arithmetic bounds it between any two samples, and more are taken
 * wherever the bounds leave room for something that the samples do not show; so no pulse is too short to be found.
 */
final class Course {
    /** Where the variables other than time lie, and which bound of the formula is followed if that is not one point. */
    record Place(double[] low, double[] high, boolean upper) {
        boolean isPoint() {
            return Arrays.equals(low, high);
        }
    }

    /** A span of time over which the formula is nearly straight. */
    record Segment(double from, double to) {
        double length() {
            return to - from;
        }
    }

    /** A span between two samples, and how far the formula may stray from its chord. */
    private record Span(
            double from, double to, double first, double last, double middle, double doubt, boolean mayJump) {}

    private static final int FIRST_SPANS = 64;
    /** A feature counts if it is this part of the formula's range, or holds this part of its whole integral. */
    private static final double PART_OF_RANGE = 0.02;

    private static final double PART_OF_INTEGRAL = 1e-4;
    /** What happens within this part of the run is a jump. */
    private static final double INSTANT = 1e-13;
    /** About a second's work, which is enough for ten thousand jumps. */
    private static final int MOST_OPERATIONS = 30_000_000;

    private static final int MOST_SPANS = 1_000_000;

    private final Enclosure bounds;
    private final Place place;
    private final double end;
    private final double base;
    private List<Span> spans = new ArrayList<>();
    private double least = Double.POSITIVE_INFINITY;
    private double greatest = Double.NEGATIVE_INFINITY;
    private double integral;
    private boolean complete = true;

    Course(Expr formula, Place place, double end) {
        this.place = place;
        this.end = end;
        bounds = new Enclosure(List.of(formula), Slots.TIME);
        for (int d = 0; d < 3; d++) {
            bounds.set(d, place.low[d], place.high[d]);
        }
        double[] values = IntStream.rangeClosed(0, FIRST_SPANS)
                .mapToDouble(k -> at(end * k / FIRST_SPANS))
                .toArray();
        for (int k = 0; k < FIRST_SPANS; k++) {
            spans.add(span(end * k / FIRST_SPANS, end * (k + 1) / FIRST_SPANS, values[k], values[k + 1]));
        }
        double[] sorted =
                Arrays.stream(values).filter(Double::isFinite).sorted().toArray();
        base = sorted.length == 0 ? 0 : sorted[sorted.length / 2];
        refine();
    }

    private double at(double time) {
        bounds.set(Slots.TIME, time, time);
        bounds.run();
        double value = place.upper ? bounds.high(0) : bounds.low(0);
        if (!Double.isFinite(value)) {
            return Double.NaN;
        }
        least = Math.min(least, value);
        greatest = Math.max(greatest, value);
        return value;
    }

    private Span span(double from, double to, double first, double last) {
        double middle = at((from + to) / 2);
        bounds.set(Slots.TIME, from, to);
        bounds.run();
        double above = place.upper || place.isPoint() ? bounds.high(0) - Math.max(middle, Math.max(first, last)) : 0;
        double below = !place.upper || place.isPoint() ? Math.min(middle, Math.min(first, last)) - bounds.low(0) : 0;
        double doubt = Math.max(Math.max(above, below), Math.abs(middle - (first + last) / 2));
        return new Span(
                from, to, first, last, middle, doubt, place.isPoint() && bounds.mayJump(0) && !Double.isNaN(doubt));
    }

    /** Halves all doubtful spans in rounds, so that the scale by which they are judged is found before any is followed far. */
    private void refine() {
        for (int before = 0; spans.size() > before; ) {
            Checkpoint.pass();
            before = spans.size();
            integral = spans.stream()
                    .mapToDouble(span -> Math.abs(span.middle - base) * (span.to - span.from))
                    .filter(Double::isFinite)
                    .sum();
            if (before > Math.min(MOST_SPANS, MOST_OPERATIONS / 4 / bounds.cost())) {
                complete = false;
                return;
            }
            List<Span> finer = new ArrayList<>();
            for (Span span : spans) {
                double length = span.to - span.from;
                if (length > INSTANT * end && (span.mayJump || counts(2 * span.doubt, length))) {
                    finer.add(span(span.from, span.from + length / 2, span.first, span.middle));
                    finer.add(span(span.from + length / 2, span.to, span.middle, span.last));
                } else {
                    finer.add(span);
                }
            }
            spans = finer;
        }
    }

    private boolean counts(double deviation, double length) {
        return deviation > 1e-12 * Math.max(-least, greatest)
                && (deviation > PART_OF_RANGE * range() || deviation * length > PART_OF_INTEGRAL * integral);
    }

    double range() {
        return greatest > least ? greatest - least : 0;
    }

    /** False if the formula changes too often, or is too tangled, to have been followed everywhere. */
    boolean isComplete() {
        return complete;
    }

    private boolean isJump(Span span) {
        double rise = Math.abs(span.last - span.first);
        return span.to - span.from <= INSTANT * end && (span.mayJump ? rise > 0 : rise > PART_OF_RANGE * range());
    }

    /** For each jump, a time just before it: a step that ends there sees only the old value. */
    DoubleStream jumps() {
        return spans.stream().filter(this::isJump).mapToDouble(span -> span.from - 1e-14 * end);
    }

    /** The course between its jumps as few straight segments; a stretch that is straight throughout gives none. */
    List<Segment> segments() {
        List<Segment> segments = new ArrayList<>();
        for (int from = 0, to = 0; to <= spans.size(); to++) {
            if (to == spans.size() || isJump(spans.get(to)) || Double.isNaN(spans.get(to).doubt)) {
                List<Segment> stretch = to > from ? straighten(from, to) : List.of();
                segments.addAll(stretch.size() > 1 ? stretch : List.of());
                from = to + 1;
            }
        }
        return segments;
    }

    private List<Segment> straighten(int first, int last) {
        List<Segment> segments = new ArrayList<>();
        Deque<int[]> pending = new ArrayDeque<>(List.of(new int[] {first, last}));
        while (!pending.isEmpty()) {
            int[] piece = pending.pop();
            Span start = spans.get(piece[0]);
            Span stop = spans.get(piece[1] - 1);
            double slope = (stop.last - start.first) / (stop.to - start.from);
            int middle = (piece[0] + piece[1]) / 2;
            double furthest = 0;
            for (int k = piece[0] + 1; k < piece[1]; k++) {
                furthest = Math.max(
                        furthest,
                        Math.abs(spans.get(k).first - start.first - slope * (spans.get(k).from - start.from)));
            }
            if (counts(furthest, stop.to - start.from)) {
                pending.push(new int[] {middle, piece[1]});
                pending.push(new int[] {piece[0], middle});
            } else {
                segments.add(new Segment(start.from, stop.to));
            }
        }
        return segments;
    }

    /** A time at which the formula goes out by half of its range and back within about one step; NaN if there is none. */
    double pulseWithin(double step) {
        for (int k = 0; k < spans.size() && range() > 0; k++) {
            double peak = spans.get(k).middle;
            if (Math.abs(peak - base) > 0.4 * range() && fallsBack(k, -1, 0.6 * step) && fallsBack(k, 1, 0.6 * step)) {
                return (spans.get(k).from + spans.get(k).to) / 2;
            }
        }
        return Double.NaN;
    }

    private boolean fallsBack(int peak, int way, double within) {
        Span top = spans.get(peak);
        for (int k = peak; k >= 0 && k < spans.size(); k += way) {
            Span span = spans.get(k);
            if (Math.abs((way < 0 ? span.from : span.to) - (top.from + top.to) / 2) > within) {
                return false;
            }
            if (Math.signum(top.middle - base) * (top.middle - (way < 0 ? span.first : span.last)) > range() / 2) {
                return true;
            }
        }
        // What dies away from the very start is a pulse too.
        return way < 0 && Math.abs(top.middle) > 2 * Math.abs(base);
    }
}
