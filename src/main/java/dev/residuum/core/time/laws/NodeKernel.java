package dev.residuum.core.time.laws;

import dev.residuum.core.formula.Expr;
import dev.residuum.core.formula.Program;
import dev.residuum.core.formula.Slots;
import java.util.Arrays;
import java.util.List;

/** Formulas of place, normal, time and the vectors of {@link Cells}, evaluated at a list of nodes. For one thread. */
final class NodeKernel {
    private static final int FIELDS_PER_VECTOR = 128;

    /** A node, with the place and the normal at which its formulas are taken, and the weight of what they give. */
    record Point(int node, double[] place, double[] normal, double weight) {}

    /** Takes one formula's value at one point. */
    interface Receiver {
        void accept(int formula, Point point, double value);
    }

    private final List<Point> points;
    private final int count;
    private final int nodes;
    private final int[] slots;
    private final Program.Evaluator evaluator;

    NodeKernel(List<Expr> formulas, List<Point> points, int nodes) {
        this.points = points;
        this.nodes = nodes;
        count = formulas.size();
        Program program = new Program(formulas, slot -> slot != Slots.TIME);
        slots = Arrays.stream(program.slots())
                .filter(slot -> slot != Slots.TIME)
                .toArray();
        evaluator = program.evaluator(Math.max(1, points.size()));
    }

    /** A field of one of the vectors, at the point's node. Those of the state are the fields of the user's formulas. */
    static Expr value(int vector, int field) {
        return Expr.variable(Slots.value(vector * FIELDS_PER_VECTOR + field, Slots.Kind.STATE));
    }

    void run(double time, double[][] vectors, Receiver receiver) {
        evaluator.set(Slots.TIME, time);
        for (int from = 0; from < points.size(); from += evaluator.capacity()) {
            int n = Math.min(evaluator.capacity(), points.size() - from);
            for (int slot : slots) {
                double[] row = evaluator.input(slot);
                double[] vector = Slots.isField(slot) ? vectors[Slots.field(slot) / FIELDS_PER_VECTOR] : row;
                int start = Slots.field(slot) % FIELDS_PER_VECTOR * nodes;
                for (int i = 0; i < n; i++) {
                    Point point = points.get(from + i);
                    row[i] = Slots.isField(slot)
                            ? vector[start + point.node]
                            : slot < Slots.TIME ? point.place[slot] : point.normal[slot - Slots.normal(0)];
                }
            }
            evaluator.run(n);
            for (int formula = 0; formula < count; formula++) {
                double[] values = evaluator.output(formula);
                for (int i = 0; i < n; i++) {
                    receiver.accept(formula, points.get(from + i), values[i]);
                }
            }
        }
    }
}
