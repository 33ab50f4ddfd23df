package dev.residuum.core.discretization;

import dev.residuum.core.formula.Expr;
import dev.residuum.core.formula.Op;
import dev.residuum.core.formula.Program;
import dev.residuum.core.formula.Slots;
import dev.residuum.core.grid.NodeRows;
import dev.residuum.core.grid.Shape;
import dev.residuum.core.grid.StencilInputs;
import dev.residuum.core.kernel.Kernels;
import dev.residuum.core.kernel.Vectors;
import dev.residuum.core.linear.Offset;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A term that is spread over the grid, written out as a formula of each node's neighbours. */
final class SiteFormula {

    private final Discretization discretization;
    private final Shape shape;
    private final StencilInputs inputs;
    private final Term term;
    private final QuadraturePoints sites;
    private final NodeRows measure;

    /** 1 at the sites that count, and NaN at the others. */
    private final NodeRows counted;

    SiteFormula(Discretization discretization, StencilInputs inputs, Term term) {
        this.discretization = discretization;
        this.inputs = inputs;
        this.term = term;
        shape = discretization.shape();
        sites = term.sites();
        measure = (r, room) -> {
            Vectors.scale(room, sites.scale(r), sites.weights(r));
            return room;
        };
        counted = measure.map(weight -> weight == 0 ? Double.NaN : 1);
    }

    /** What the term adds to each node's equation, times the node's factor. */
    Expr times(NodeRows factor) {
        Expr sum = Expr.ZERO;
        for (int test = 0; test < 4; test++) {
            Expr integrand = Coefficients.frozen(term.integrand().get(test));
            int order = test == 0 ? AxisQuadrature.VALUE : AxisQuadrature.SLOPE;
            for (Offset fed : integrand.isZero() ? List.<Offset>of() : offsets(test - 1, order)) {
                Offset site = fed.reversed();
                Expr weight = inputs.coefficient(factor.times(at(site, measure.times(tap(test - 1, order, fed)), 0)));
                Expr part = weight.isZero() ? weight : weight.times(atSite(integrand, site));
                // A closed face may lie where its formula has no value.
                sum = sum.plus(
                        weight.isConstant()
                                ? part
                                : Expr.call(Op.IF, Expr.call(Op.EQUAL, weight, Expr.ZERO), weight, part));
            }
        }
        return sum;
    }

    private static boolean isPlace(int slot) {
        return slot < 3 || (slot >= Slots.length(0) && slot <= Slots.length(2));
    }

    private Expr atSite(Expr integrand, Offset site) {
        Map<Expr, Expr> kept = new HashMap<>();
        for (Expr part : integrand.partsIn(SiteFormula::isPlace)) {
            if (inputs.storedPerNode()
                    < NodeFormulas.MOST_KEPT * discretization.fields().size()) {
                kept.put(part, known(part, site));
            }
        }
        Map<Integer, Expr> bySlot = new HashMap<>();
        return integrand.substitute(
                kept,
                slot -> bySlot.computeIfAbsent(
                        slot,
                        any -> Slots.isField(slot)
                                ? field(slot, site)
                                : isPlace(slot)
                                        ? known(Expr.variable(slot), site)
                                        : slot == Slots.TIME ? Expr.variable(slot) : Expr.ZERO));
    }

    private Expr known(Expr part, Offset site) {
        Program program = Batch.compile(List.of(part));
        NodeRows values = (r, room) -> {
            Program.Evaluator evaluator = program.wideEvaluator(shape.nx());
            evaluator.set(0, sites.rules[0].place, 0, shape.nx());
            evaluator.set(Slots.length(0), sites.rules[0].length, 0, shape.nx());
            for (int d = 1; d < 3; d++) {
                evaluator.set(d, sites.rules[d].place[shape.index(r * shape.nx(), d)]);
                evaluator.set(Slots.length(d), sites.rules[d].length[shape.index(r * shape.nx(), d)]);
            }
            evaluator.run(shape.nx());
            return evaluator.output(0);
        };
        // A part that has no value must spoil the result, and not pass for one that does not matter.
        return coefficient(values.map(value -> Double.isNaN(value) ? Double.POSITIVE_INFINITY : value), site);
    }

    /** A derivative is a sum of differences from the site's own node, so that it is exactly zero on a flat field. */
    private Expr field(int slot, Offset site) {
        int axis = Slots.axis(slot);
        int order = AxisQuadrature.order(slot);
        Function<Offset, Expr> node = offset -> inputs.at(
                NodeFormulas.STATE,
                Slots.field(slot),
                site.x() + offset.x(),
                site.y() + offset.y(),
                site.z() + offset.z());
        Expr own = node.apply(Offset.CENTRE);
        Expr sum = axis < 0 ? own : Expr.ZERO;
        for (Offset offset : offsets(axis, order)) {
            if (!offset.equals(Offset.CENTRE)) {
                sum = sum.plus(coefficient(tap(axis, order, offset), site)
                        .times(node.apply(offset).minus(own)));
            }
        }
        return sum;
    }

    private Expr coefficient(NodeRows bySite, Offset site) {
        return inputs.coefficient(at(site, bySite.times(counted), Double.NaN));
    }

    private NodeRows at(Offset site, NodeRows bySite, double beyond) {
        return bySite.shifted(shape, site.x(), site.y(), site.z(), beyond);
    }

    private List<Offset> offsets(int axis, int order) {
        List<Offset> offsets = List.of(Offset.CENTRE);
        for (int d = 0; d < 3; d++) {
            int along = d;
            double[] @Nullable [] taps = sites.rules[d].taps[d == axis ? order : AxisQuadrature.VALUE];
            offsets = offsets.stream()
                    .flatMap(offset -> IntStream.range(0, taps.length)
                            .filter(tap -> taps[tap] != null)
                            .mapToObj(tap -> offset.with(along, tap + AxisQuadrature.FIRST_OFFSET)))
                    .toList();
        }
        return offsets;
    }

    /** The weight of the node at an offset from each site. */
    private NodeRows tap(int axis, int order, Offset offset) {
        return (r, room) -> {
            BasisWeights taps = new BasisWeights(discretization.domain(), shape, sites.rules, axis, order).at(r);
            Arrays.fill(room, 0);
            for (int t = 0; t < taps.count; t++) {
                if (taps.x[t] == offset.x() && taps.y[t] == offset.y() && taps.z[t] == offset.z()) {
                    Kernels.BEST.add(room, 0, taps.scale[t], taps.profile[t], 0, room.length);
                }
            }
            return room;
        };
    }
}
