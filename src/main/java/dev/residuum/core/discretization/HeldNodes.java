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
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The nodes of one field that have Dirichlet values, and the cuts of the edge that pin others. */
public final class HeldNodes {
    /** A node this close to a Dirichlet edge, in cells, lies on it; any closer, its equation would swamp the others. */
    private static final double ON_EDGE = 1e-3;

    /** The nodes that one condition of one side holds. */
    record Patch(Side side, int outline, Value value, int[] nodes) {}

    /** Work on the cuts of one condition that leave their nodes in one direction. */
    interface Lines {
        void accept(Piece piece, Side way, List<Junctions.Line> lines);
    }

    private final Grid grid;
    private final CutCells cells;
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
    private final Map<Piece, List<Junctions.Line>> lines = new LinkedHashMap<>();

    public HeldNodes(Domain domain, Boundary boundary) {
        this(new CutCells(domain, new EdgeConditions(domain, boundary, List.of()), false), boundary);
    }

    public HeldNodes(CutCells cells, Boundary boundary) {
        this.cells = cells;
        grid = cells.domain().grid();
        for (Side side : grid.sides()) {
            if (side == Side.EDGE) {
                Junctions.lines(cells).stream()
                        .collect(Collectors.groupingBy(Junctions.Line::piece, LinkedHashMap::new, Collectors.toList()))
                        .forEach(this::pin);
                continue;
            }
            List<Piece> pieces = boundary.on(side);
            List<PointFormula> tests = pieces.stream()
                    .map(piece -> new PointFormula(piece.where()))
                    .toList();
            List<IntStream.Builder> nodes =
                    pieces.stream().map(piece -> IntStream.builder()).toList();
            boolean whole = !pieces.isEmpty() && pieces.get(0).where().equals(Expr.ONE);
            for (int node : grid.shape().side(side).toArray()) {
                boolean ghost = cells.isGhost(node);
                if (cells.absent().get(node) || (ghost && cells.aperture(node, side.axis(), side.outward()) == 0)) {
                    continue;
                }
                int piece = whole
                        ? 0
                        : first(tests, ghost ? cells.place(node, side.axis(), side.outward()) : grid.point(node));
                if (piece >= 0) {
                    nodes.get(piece).add(node);
                } else if (!ghost) {
                    throw boundary.missing(side, grid.describe(grid.point(node)));
                }
            }
            for (int p = 0; p < pieces.size(); p++) {
                if (pieces.get(p).condition() instanceof Condition.Dirichlet dirichlet) {
                    patches.add(new Patch(
                            side, 0, dirichlet.value(), nodes.get(p).build().toArray()));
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
        patches.replaceAll(patch -> patch.value.usesUnknowns()
                ? new Patch(patch.side, patch.outline, patch.value, claim.apply(patch.nodes))
                : patch);
        loans.replaceAll(loan -> new Loan(loan.side, loan.lender, claim.apply(loan.nodes)));
    }

    private static int first(List<PointFormula> tests, double[] point) {
        return IntStream.range(0, tests.size())
                .filter(p -> tests.get(p).holds(point))
                .findFirst()
                .orElse(-1);
    }

    private void pin(Piece piece, List<Junctions.Line> all) {
        Value value = cells.conditions.pinnedTo(piece);
        Predicate<Junctions.Line> onEdge = line -> !value.usesUnknowns()
                && line.cut().distance()
                        < ON_EDGE
                                * cells.domain()
                                        .spacing(
                                                line.cut().node(),
                                                line.cut().axis(),
                                                line.cut().outward());
        patches.add(new Patch(
                Side.EDGE,
                piece.outline(),
                value,
                all.stream().filter(onEdge).mapToInt(line -> line.cut().node()).toArray()));
        lines.put(piece, all.stream().filter(onEdge.negate()).toList());
    }

    void forEachLines(Lines work) {
        lines.forEach((piece, own) -> own.stream()
                .collect(Collectors.groupingBy(
                        line -> Side.of(line.cut().axis(), line.cut().outward()), TreeMap::new, Collectors.toList()))
                .forEach((way, alike) -> work.accept(piece, way, alike)));
    }

    boolean holdsNone(Side side, Value value) {
        return patches.stream()
                .noneMatch(patch -> patch.side == side && patch.value.equals(value) && patch.nodes.length > 0);
    }

    /** A ghost takes a side's value at its own place, or on its face if the formula has none there. */
    private PointList compile(Patch patch) {
        double[][] places = new double[patch.nodes.length][];
        if (cells.cut().isEmpty()) {
            return PointList.atNodes(patch.value.expr(), grid, patch.nodes);
        }
        PointFormula formula = new PointFormula(patch.value.expr());
        Arrays.setAll(places, point -> {
            int node = patch.nodes[point];
            return cells.isGhost(node) && !Double.isFinite(formula.at(grid.point(node), 0))
                    ? (patch.side == Side.EDGE
                            ? cells.place(node)
                            : cells.place(node, patch.side.axis(), patch.side.outward()))
                    : grid.point(node);
        });
        return new PointList(patch.value.expr(), places.length, axis -> point -> axis < 3 ? places[point][axis] : 0);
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

    /** A patch's part in a node: values that meet at a corner are averaged. */
    double share(int node) {
        return shared.get(node) ? 1.0 / sharing.getOrDefault(node, 1) : 1;
    }

    /** Writes the Dirichlet values into a field that starts at an index. */
    public void impose(double[] u, int at, double time, double parameter) {
        sharing.keySet().forEach(node -> u[at + node] = 0);
        given().forEach(patch -> {
            Expr expr = patch.value.expr();

            double[] values = expr.isConstant()
                    ? null
                    : (expr.uses(Slots.TIME) ? moving.computeIfAbsent(patch, this::compile) : compile(patch))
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
