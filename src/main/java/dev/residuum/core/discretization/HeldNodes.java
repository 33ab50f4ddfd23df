package dev.residuum.core.discretization;

import dev.residuum.core.formula.Expr;
import dev.residuum.core.formula.Names;
import dev.residuum.core.formula.Slots;
import dev.residuum.core.grid.Domain;
import dev.residuum.core.grid.Grid;
import dev.residuum.core.grid.PointFormula;
import dev.residuum.core.grid.PointList;
import dev.residuum.core.grid.Side;
import dev.residuum.core.problem.Boundary;
import dev.residuum.core.problem.Boundary.Piece;
import dev.residuum.core.problem.Condition;
import dev.residuum.core.problem.Value;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.function.ToIntFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The nodes of one field that have Dirichlet values, and the conditions at the cuts of the domain's edge. */
public final class HeldNodes {
    /** A node this close to a Dirichlet edge, in cells, lies on it; any closer, its equation would swamp the others. */
    private static final double ON_EDGE = 1e-3;

    /** The nodes that one condition of one side holds. */
    record Patch(Side side, Value value, int[] nodes) {}

    private final Grid grid;
    private final List<Patch> patches = new ArrayList<>();
    /** Nodes at which the field has no equation of its own, but another field's. */
    record Loan(Side side, int lender, int[] nodes) {}

    private final List<Loan> loans = new ArrayList<>();
    private final BitSet held = new BitSet();

    /** The values that are asked for again at every stage of a run. */
    private final Map<Patch, PointList> moving = new HashMap<>();
    /** How many patches share a node, where that is more than one. */
    private final Map<Integer, Integer> sharing = new HashMap<>();

    private final BitSet shared = new BitSet();
    private final Map<Piece, List<Domain.Cut>> cuts = new LinkedHashMap<>();

    public HeldNodes(Domain domain, Boundary boundary) {
        grid = domain.grid();
        for (Side side : grid.sides()) {
            List<Piece> pieces = boundary.on(side);
            List<PointFormula> tests = pieces.stream()
                    .map(piece -> new PointFormula(piece.where()))
                    .toList();
            List<IntStream.Builder> nodes =
                    pieces.stream().map(piece -> IntStream.builder()).toList();
            ToIntFunction<double[]> choose = point -> IntStream.range(0, tests.size())
                    .filter(p -> tests.get(p).holds(point))
                    .findFirst()
                    .orElseThrow(() -> boundary.missing(side, grid.describe(point)));
            if (side == Side.EDGE) {
                for (Domain.Cut cut : domain.cuts()) {
                    int p = choose.applyAsInt(cut.point());
                    if (pieces.get(p).condition() instanceof Condition.Dirichlet dirichlet
                            && !dirichlet.value().usesUnknowns()
                            && cut.distance() < ON_EDGE * domain.spacing(cut.node(), cut.axis(), cut.outward())) {
                        nodes.get(p).add(cut.node());
                    } else {
                        cuts.computeIfAbsent(pieces.get(p), piece -> new ArrayList<>())
                                .add(cut);
                    }
                }
            } else {
                boolean whole = !pieces.isEmpty() && pieces.get(0).where().equals(Expr.ONE);
                for (int node : grid.shape().side(side).toArray()) {
                    if (!domain.outside().get(node)) {
                        nodes.get(whole ? 0 : choose.applyAsInt(grid.point(node)))
                                .add(node);
                    }
                }
            }
            for (int p = 0; p < pieces.size(); p++) {
                if (pieces.get(p).condition() instanceof Condition.Dirichlet dirichlet) {
                    patches.add(new Patch(
                            side, dirichlet.value(), nodes.get(p).build().toArray()));
                } else if (pieces.get(p).condition() instanceof Condition.Borrowed borrowed) {
                    loans.add(new Loan(
                            side, borrowed.lender(), nodes.get(p).build().toArray()));
                }
            }
        }
        given().forEach(patch -> {
            for (int node : patch.nodes) {
                if (held.get(node)) {
                    shared.set(node);
                    sharing.merge(node, 2, (count, two) -> count + 1);
                }
                held.set(node);
            }
        });
        BitSet taken = (BitSet) held.clone();
        UnaryOperator<int[]> claim = nodes -> {
            int[] own = Arrays.stream(nodes).filter(node -> !taken.get(node)).toArray();
            Arrays.stream(own).forEach(taken::set);
            return own;
        };
        patches.replaceAll(patch ->
                patch.value.usesUnknowns() ? new Patch(patch.side, patch.value, claim.apply(patch.nodes)) : patch);
        loans.replaceAll(loan -> new Loan(loan.side, loan.lender, claim.apply(loan.nodes)));
    }

    List<Loan> loans() {
        return loans;
    }

    /** The patches whose values are known beforehand. */
    Stream<Patch> given() {
        return patches.stream().filter(patch -> !patch.value.usesUnknowns());
    }

    /** The patches whose values depend on the unknowns, without the nodes that a given value or an earlier patch holds. */
    Stream<Patch> dependent() {
        return patches.stream().filter(patch -> patch.value.usesUnknowns());
    }

    public BitSet nodes() {
        return held;
    }

    Map<Piece, List<Domain.Cut>> cuts() {
        return cuts;
    }

    /** A patch's part in a node: values that meet at a corner are averaged. */
    double share(int node) {
        return shared.get(node) ? 1.0 / sharing.getOrDefault(node, 1) : 1;
    }

    /** Writes the Dirichlet values into a field that starts at an index. */
    public void impose(double[] u, int at, double time, double parameter) {
        sharing.keySet().forEach(node -> u[at + node] = 0);
        given().forEach(patch -> {
            Expr expr = patch.value.expr();
            Supplier<PointList> compile = () -> PointList.atNodes(expr, grid, patch.nodes);
            double[] values = expr.isConstant()
                    ? null
                    : (expr.uses(Slots.TIME) ? moving.computeIfAbsent(patch, any -> compile.get()) : compile.get())
                            .at(time, parameter);
            for (int point = 0; point < patch.nodes.length; point++) {
                int node = patch.nodes[point];
                double value = values == null ? expr.value() : values[point];
                if (!Double.isFinite(value)) {
                    throw new CoefficientException(
                            patch.value,
                            value,
                            grid.describe(grid.point(node)) + (time > 0 ? ", t = " + Names.number(time, 6) : ""));
                }
                u[at + node] = shared.get(node) ? u[at + node] + share(node) * value : value;
            }
        });
    }
}
