package dev.residuum.core.formula;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Expressions of the place, evaluated at one point at a time, with none of the cost of rows. Other variables are zero. For one thread. */
public final class PointProgram {
    private static final int AXES = 3;

    /** By register; the first hold the coordinates. */
    private final double[] values;

    private final int[] outputs;
    private final Call[] calls;

    /** An operation, or else a table, with the registers that it reads and writes. */
    private record Call(@Nullable Op op, @Nullable Table table, int a, int b, int c, int out) {}

    public PointProgram(List<Expr> expressions) {
        Map<Expr, Integer> registers = new HashMap<>();
        for (int axis = 0; axis < AXES; axis++) {
            registers.put(Expr.variable(axis), axis);
        }
        List<Call> order = new ArrayList<>();
        outputs = expressions.stream()
                .mapToInt(expr -> compile(expr, registers, order))
                .toArray();
        calls = order.toArray(Call[]::new);
        values = new double[registers.size()];
        registers.forEach((expr, register) -> values[register] = expr.isConstant() ? expr.value : 0);
    }

    private static int compile(Expr expr, Map<Expr, Integer> registers, List<Call> order) {
        Integer known = registers.get(expr);
        if (known != null) {
            return known;
        }
        int[] from = new int[3];
        for (int i = 0; i < 3 && !expr.arguments.isEmpty(); i++) {
            from[i] = i < expr.arguments.size() ? compile(expr.arguments.get(i), registers, order) : from[0];
        }
        int register = registers.size();
        registers.put(expr, register);
        if (!expr.arguments.isEmpty()) {
            order.add(new Call(expr.op, expr.table, from[0], from[1], from[2], register));
        }
        return register;
    }

    public void run(double x, double y, double z) {
        values[0] = x;
        values[1] = y;
        values[2] = z;
        for (Call call : calls) {
            double a = values[call.a];
            double b = values[call.b];
            Op op = call.op;
            values[call.out] = op == Op.MULTIPLY
                    ? a * b
                    : op == Op.ADD
                            ? a + b
                            : op == Op.SUBTRACT
                                    ? a - b
                                    : op != null
                                            ? op.apply(a, b, values[call.c])
                                            : Objects.requireNonNull(call.table).at(a, b, values[call.c]);
        }
    }

    public double output(int index) {
        return values[outputs[index]];
    }
}
