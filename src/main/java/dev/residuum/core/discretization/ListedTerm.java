package dev.residuum.core.discretization;

import dev.residuum.core.formula.Expr;
import dev.residuum.core.formula.Slots;
import dev.residuum.core.grid.PointList;
import dev.residuum.core.grid.Shape;
import dev.residuum.core.linear.Offset;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** A term on the sides, the edge or cut cells, evaluated as one list of points. */
final class ListedTerm {
    /** A sparse matrix between the points and a vector: the entries of a point follow each other. */
    private record Taps(int[] ends, int[] places, double[] weights) {
        static Taps of(List<QuadraturePoints.Point> points, Shape shape, int field, int axis, boolean weighed) {
            int[] ends = new int[points.size()];
            IntStream.Builder places = IntStream.builder();
            DoubleStream.Builder weights = DoubleStream.builder();
            for (int p = 0, count = 0; p < ends.length; p++) {
                QuadraturePoints.Point point = points.get(p);
                Neighbourhood reading = point.reading();
                Neighbourhood.Taps taps = reading == null ? Neighbourhood.OWN : reading.taps(field, axis);
                for (int t = 0; t < taps.weights().length; t++, count++) {
                    Offset offset = taps.offsets().get(t);
                    places.add(field * shape.nodes()
                            + offset.rowFrom(shape, point.node() / shape.nx()) * shape.nx()
                            + shape.wrap(0, point.node() % shape.nx() + offset.x()));
                    weights.add(taps.weights()[t] * (weighed ? point.measure() : 1));
                }
                ends[p] = count;
            }
            return new Taps(ends, places.build().toArray(), weights.build().toArray());
        }

        void gather(double[] u, double[] values) {
            for (int point = 0, t = 0; point < ends.length; point++) {
                double sum = 0;
                for (; t < ends[point]; t++) {
                    sum += weights[t] * u[places[t]];
                }
                values[point] = sum;
            }
        }

        void subtract(double[] values, double[] out) {
            for (int point = 0, t = 0; point < ends.length; point++) {
                for (; t < ends[point]; t++) {
                    out[places[t]] -= weights[t] * values[point];
                }
            }
        }
    }

    private final PointList formula;
    private final Map<Integer, Taps> trials = new HashMap<>();
    private final Taps test;

    /** For the part of a term that multiplies the shape function (0), or its slope along axis {@code part − 1}. */
    ListedTerm(Term term, int part, Shape shape) {
        List<QuadraturePoints.Point> points = term.sites().listed(shape);
        formula = new PointList(
                Coefficients.frozen(term.integrand().get(part)),
                points.size(),
                slot -> index -> points.get(index).variable(slot));
        Arrays.stream(formula.fieldSlots())
                .forEach(slot -> trials.put(slot, Taps.of(points, shape, Slots.field(slot), Slots.axis(slot), false)));
        test = Taps.of(points, shape, term.field(), part - 1, true);
    }

    static boolean takes(Term term) {
        Map<Integer, List<QuadraturePoints.Point>> points = term.sites().points;
        if (points != null
                && points.values().stream().flatMap(List::stream).allMatch(point -> point.reading() != null)) {
            return true;
        }
        return term.sites().isBoundary()
                && Arrays.stream(term.sites().rules).allMatch(rule -> rule.span == 0)
                && term.integrand().stream().skip(1).allMatch(Expr::isZero)
                && !term.integrand()
                        .get(0)
                        .usesAny(slot -> Slots.isSlope(slot)
                                || (points == null && slot >= Slots.length(0) && slot <= Slots.length(2)));
    }

    void clear(double[] out) {
        for (int place : test.places) {
            out[place] = 0;
        }
    }

    void subtract(double time, double[] u, double[] out) {
        trials.forEach((slot, taps) -> taps.gather(u, formula.input(slot)));
        test.subtract(formula.at(time, 0), out);
    }

    double cost() {
        return formula.cost();
    }
}
