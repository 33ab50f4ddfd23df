package dev.residuum.core.time.laws;

import dev.residuum.core.equation.Characteristics;
import dev.residuum.core.formula.Expr;
import dev.residuum.core.formula.Program;
import dev.residuum.core.formula.Slots;
import dev.residuum.core.kernel.Parallel;
import dev.residuum.core.problem.Equation;
import dev.residuum.core.problem.Field;
import dev.residuum.core.problem.Value;
import dev.residuum.core.time.Jumps;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The fluxes through the faces between two materials, across one axis. The fields may jump there while the flux does not, so each side's
 * flux is taken in its own material, and their difference goes to a {@link WaveSplit}.
 */
final class InterfaceFluxes {
    private static final int BLOCK = 128;

    /** The formulas come in groups of one for each field: these three, and then the rows of the Jacobian. */
    private static final int FLUX = 0;

    private static final int STORED = 1;
    private static final int CAPACITY = 2;
    private static final int JACOBIAN = 3;

    private final int count;
    private final int nodes;

    /** By point, of which each face has two in turn: the node, the face's area over its volume, and the coefficients there. */
    private final int[] points;

    private final double[] weights;
    private final List<double[]> coefficients = new ArrayList<>();

    /** For each point, the next two nodes of its material. Their limited slope carries its state to the face. */
    private final int[][] inward;

    private final boolean[] carried;
    private final Program program;
    private final List<Worker> workers = new ArrayList<>();

    /** What each point gains of each field in a unit of time. */
    private final double[][] gains;

    InterfaceFluxes(Cells cells, Equation.LawSystem system, int axis, Characteristics waves, boolean sloped) {
        count = system.fields().size();
        nodes = cells.shape.nodes();
        points = cells.interfaces.get(axis).stream()
                .flatMap(node -> IntStream.of(node, cells.shape.neighbour(node, axis, 1)))
                .toArray();
        weights = IntStream.range(0, points.length)
                .mapToDouble(at -> cells.area(points[at], axis, at % 2 == 0 ? 1 : -1) / cells.cut.volume(points[at]))
                .toArray();
        inward = new int[2][];
        inward[0] = IntStream.range(0, points.length)
                .map(at -> sloped ? inward(cells, axis, at, points[at]) : points[at])
                .toArray();
        inward[1] = IntStream.range(0, points.length)
                .map(at -> inward(cells, axis, at, inward[0][at]))
                .toArray();
        gains = new double[count][points.length];
        List<Expr> formulas = formulas(system, axis, waves);
        carried = new boolean[count];
        IntStream.range(0, count)
                .forEach(field -> carried[field] = formulas.get(field).usesAny(Slots::isField));
        Map<Expr, Expr> parts = new LinkedHashMap<>();
        formulas.stream()
                .flatMap(formula -> formula.partsIn(slot -> slot < Slots.TIME).stream())
                .distinct()
                .forEach(part -> {
                    double[] values = cells.placement().sample(part, -1);
                    parts.put(part, Expr.variable(Slots.value(coefficients.size(), Slots.Kind.OPERAND)));
                    coefficients.add(Arrays.stream(points)
                            .mapToDouble(node -> values[node])
                            .toArray());
                });
        program = new Program(
                formulas.stream()
                        .map(formula -> formula.substitute(parts, Expr::variable))
                        .toList(),
                Slots::isField);
        int pieces = Math.min(2 * Parallel.THREADS, Parallel.pieces(points.length / 2, 8L * count * count));
        IntStream.range(0, pieces).forEach(any -> workers.add(new Worker()));
    }

    /** The next node away from a point's face; the same, if the material ends there. */
    private static int inward(Cells cells, int axis, int point, int node) {
        int way = point % 2 == 0 ? -1 : 1;
        return cells.joins(node, axis, way) ? cells.shape.neighbour(node, axis, way) : node;
    }

    /** The faces at which a coefficient of the flux or of the store steps. */
    static BitSet faces(Cells cells, Equation.LawSystem system, int axis) {
        Jumps jumps = new Jumps(cells.shape, axis, part -> cells.placement().sample(part, -1));
        BitSet faces = jumps.steps(Stream.concat(
                system.stored().stream(),
                Stream.concat(
                                system.axes().get(axis).carried().stream(),
                                system.fields().stream().map(Field::capacity))
                        .map(Value::expr)));
        if (!faces.isEmpty()) {
            // A source such as p dA/dx balances the step of the flux, and does so only with the flux of the face
            // itself.
            faces.andNot(jumps.spikes(
                    system.fields().stream().map(field -> field.source().expr())));
            Arrays.stream(faces.stream().toArray())
                    .filter(node -> cells.area(node, axis, 1) == 0)
                    .forEach(faces::clear);
        }
        return faces;
    }

    /** The last is the greatest speed. The Jacobian is the one that carries the flux itself. */
    private static List<Expr> formulas(Equation.LawSystem system, int axis, Characteristics waves) {
        List<Expr> capacities =
                system.fields().stream().map(field -> field.capacity().expr()).toList();
        List<Expr> formulas = new ArrayList<>();
        system.axes().get(axis).carried().forEach(flux -> formulas.add(flux.expr()));
        formulas.addAll(system.stored());
        formulas.addAll(capacities);
        for (int i = 0; i < capacities.size(); i++) {
            for (int j = 0; j < capacities.size(); j++) {
                formulas.add(waves.jacobian(i, j).over(capacities.get(j)));
            }
        }
        formulas.add(waves.fan(capacities).magnitude());
        return formulas;
    }

    /** Adds what passes in some time to what the cells store. Next to a node whose trust is 0 the flux is Rusanov's. */
    void add(double time, double dt, double[] state, double @Nullable [] trust, double[] out) {
        int faces = points.length / 2;
        Parallel.each(workers.size(), piece -> {
            int end = 2 * Parallel.start(piece + 1, workers.size(), faces);
            for (int from = 2 * Parallel.start(piece, workers.size(), faces); from < end; from += BLOCK) {
                workers.get(piece).run(time, from, Math.min(BLOCK, end - from), state, trust);
            }
        });
        for (int field = 0; field < count; field++) {
            for (int at = 0; at < points.length; at++) {
                out[field * nodes + points[at]] += dt * gains[field][at];
            }
        }
    }

    private boolean isTrusted(double @Nullable [] trust, int point) {
        return trust == null || trust[points[point]] * trust[points[point ^ 1]] > 0;
    }

    private final class Worker {
        private final Program.Evaluator evaluator = program.wideEvaluator(BLOCK);
        private final double[][] values = new double[(JACOBIAN + count) * count + 1][];
        private final WaveSplit split = new WaveSplit(count);
        private final double[] jump = new double[count];
        private final double[] leftward = new double[count];

        void run(double time, int from, int n, double[] state, double @Nullable [] trust) {
            evaluator.set(Slots.TIME, time);
            for (int part = 0; part < coefficients.size(); part++) {
                evaluator.set(Slots.value(part, Slots.Kind.OPERAND), coefficients.get(part), from, n);
            }
            for (int field = 0; field < count; field++) {
                double[] row = evaluator.input(Slots.value(field, Slots.Kind.STATE));
                for (int i = 0; i < n; i++) {
                    double own = state[field * nodes + points[from + i]];
                    double next = state[field * nodes + inward[0][from + i]];
                    double near = own - next;
                    double far = next - state[field * nodes + inward[1][from + i]];
                    row[i] = near * far > 0 && isTrusted(trust, from + i)
                            ? own + (Math.abs(near) < Math.abs(far) ? near : far) / 2
                            : own;
                }
            }
            evaluator.run(n);
            Arrays.setAll(values, evaluator::output);
            for (int i = 0; i < n; i += 2) {
                face(from, i, isTrusted(trust, from + i));
            }
        }

        private void face(int from, int i, boolean trusted) {
            double[] speed = values[values.length - 1];
            for (int side = 0; side < 2; side++) {
                double scale = speed[i + side] > 0 ? 1 / speed[i + side] : 0;
                for (int at = 0; at < count * count; at++) {
                    split.sides[side][at] = scale * values[JACOBIAN * count + at][i + side];
                }
            }
            for (int field = 0; field < count; field++) {
                jump[field] = values[FLUX * count + field][i + 1] - values[FLUX * count + field][i];
            }
            boolean splits = trusted && split.leftward(jump, leftward);
            for (int field = 0; field < count; field++) {
                double[] capacity = values[CAPACITY * count + field];
                double[] stored = values[STORED * count + field];
                double damping =
                        carried[field] ? Math.max(speed[i], speed[i + 1]) * Math.min(capacity[i], capacity[i + 1]) : 0;
                double flux = values[FLUX * count + field][i]
                        + (splits ? leftward[field] : (jump[field] - damping * (stored[i + 1] - stored[i])) / 2);
                gains[field][from + i] = -weights[from + i] * flux / capacity[i];
                gains[field][from + i + 1] = weights[from + i + 1] * flux / capacity[i + 1];
            }
        }
    }
}
