package dev.residuum.core.formula;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Expressions compiled for evaluation a row of points at a time. A shared part is computed once, a part that does not
 * vary along the row is computed for one point, and a part whose inputs have not changed since the last row is kept.
 */
public final class Program {
    private static final int LONGEST_ROW = 8200;
    private static final int MOST_VALUES = 1 << 21;

    /** One operation, which owns the register of its own index. */
    private record Step(Expr expr, int a, int b, int c, boolean varies, long inputs) {}

    private final List<Step> steps = new ArrayList<>();
    private final Map<Expr, Integer> registerOf = new HashMap<>();
    /** Registers that hold one number for the whole row, but are read as rows. */
    private final BitSet spread = new BitSet();

    /** For each register that holds a mean: its integrand. */
    private final Map<Integer, Mean> means = new HashMap<>();

    private final int[] outputs;
    private final int[] registerOfSlot;

    /** Compiles the expressions, for rows along which only the given variables vary. */
    public Program(List<Expr> expressions, IntPredicate variesAlongRow) {
        outputs = expressions.stream()
                .mapToInt(expr -> compile(expr, variesAlongRow))
                .toArray();
        Arrays.stream(outputs).forEach(spread::set);
        registerOfSlot = new int
                [1 + steps.stream().mapToInt(step -> step.expr.slot).max().orElse(-1)];
        Arrays.setAll(registerOfSlot, slot -> registerOf.getOrDefault(Expr.variable(slot), -1));
    }

    private int compile(Expr expr, IntPredicate variesAlongRow) {
        Integer known = registerOf.get(expr);
        if (known != null) {
            return known;
        }
        if (expr.op == Op.MEAN) {
            return compileMean(expr, variesAlongRow);
        }
        int[] from = new int[3];
        boolean varies = expr.slot >= 0 && variesAlongRow.test(expr.slot);
        long inputs = expr.slot >= 0 ? bit(expr.slot) : 0;
        for (int i = 0; i < 3 && !expr.arguments.isEmpty(); i++) {
            from[i] = i < expr.arguments.size() ? compile(expr.arguments.get(i), variesAlongRow) : from[0];
            varies |= steps.get(from[i]).varies;
            inputs |= steps.get(from[i]).inputs;
        }
        if (varies && !expr.arguments.isEmpty()) {
            Arrays.stream(from).forEach(spread::set);
        }
        steps.add(new Step(expr, from[0], from[1], from[2], varies, inputs));
        registerOf.put(expr, steps.size() - 1);
        return steps.size() - 1;
    }

    /** The integrand is a program of its own, which reads this one's variables. */
    private int compileMean(Expr expr, IntPredicate variesAlongRow) {
        Mean mean = new Mean(expr.arguments.get(0));
        int[] from = Stream.concat(
                        expr.arguments.stream().skip(1),
                        Arrays.stream(mean.slots).mapToObj(Expr::variable))
                .mapToInt(input -> compile(input, variesAlongRow))
                .toArray();
        Arrays.stream(from).forEach(spread::set);
        steps.add(new Step(
                expr,
                from[0],
                from[0],
                from[1],
                expr.usesAny(variesAlongRow),
                expr.slots().mapToLong(Program::bit).reduce(0, (a, b) -> a | b)));
        registerOf.put(expr, steps.size() - 1);
        means.put(steps.size() - 1, mean);
        return steps.size() - 1;
    }

    private static long bit(int slot) {
        return 1L << Math.min(slot, 63);
    }

    public boolean uses(int slot) {
        return slot < registerOfSlot.length && registerOfSlot[slot] >= 0;
    }

    /** The variables that it reads. */
    public int[] slots() {
        return IntStream.range(0, registerOfSlot.length).filter(this::uses).toArray();
    }

    /** Whether an output can differ between the points of a row. */
    public boolean varies(int output) {
        return steps.get(outputs[output]).varies;
    }

    /** Registers for one thread, for rows of up to {@link Evaluator#capacity} points. */
    public Evaluator evaluator(int rowLength) {
        return new Evaluator(Math.min(
                rowLength, Math.max(16, Math.min(LONGEST_ROW, MOST_VALUES / (1 + steps.size())))));
    }

    /** Set the inputs, {@link #run}, and read the outputs, which must not be written to. */
    public final class Evaluator {
        private final int capacity;
        private final double[][] registers = new double[steps.size()][];
        private final Map<Integer, Mean.Integrator> integrators = new HashMap<>();
        private long changed = -1;
        private int valid;

        private Evaluator(int capacity) {
            this.capacity = capacity;
            means.forEach((r, mean) -> integrators.put(r, mean.new Integrator(capacity)));
            for (int r = 0; r < registers.length; r++) {
                registers[r] = new double[steps.get(r).varies || spread.get(r) ? capacity : 1];
                if (steps.get(r).expr.isConstant()) {
                    Arrays.fill(registers[r], steps.get(r).expr.value);
                }
            }
        }

        public int capacity() {
            return capacity;
        }

        /** Gives a variable one value for the whole row, if it is used. */
        public void set(int slot, double value) {
            if (uses(slot)) {
                double[] register = registers[registerOfSlot[slot]];
                if (register[0] != value || steps.get(registerOfSlot[slot]).varies) {
                    Arrays.fill(input(slot), value);
                }
            }
        }

        /** Copies n values of a variable that varies along the row, if it is used. */
        public void set(int slot, double[] values, int from, int n) {
            if (uses(slot)) {
                System.arraycopy(values, from, input(slot), 0, n);
            }
        }

        /** The row of a used variable, to be filled. */
        public double[] input(int slot) {
            changed |= bit(slot);
            return registers[registerOfSlot[slot]];
        }

        /** The present value of a variable at a point of the row, or 0 if it is not used. */
        public double variable(int slot, int point) {
            return uses(slot) ? registers[registerOfSlot[slot]][steps.get(registerOfSlot[slot]).varies ? point : 0] : 0;
        }

        public void run(int n) {
            long stale = n > valid ? -1 : changed;
            for (int r = 0; r < registers.length; r++) {
                Step step = steps.get(r);
                if ((step.inputs & stale) == 0 || step.expr.slot >= 0) {
                    continue;
                }
                double[] out = registers[r];
                int count = step.varies ? n : 1;
                if (step.expr.op == Op.MEAN) {
                    double[][] others = Arrays.stream(requireNonNull(means.get(r)).slots)
                            .mapToObj(slot -> registers[registerOfSlot[slot]])
                            .toArray(double[][]::new);
                    requireNonNull(integrators.get(r)).run(others, registers[step.b], registers[step.c], out, count);
                } else if (step.expr.op != null) {
                    step.expr.op.apply(registers[step.a], registers[step.b], registers[step.c], out, count);
                } else {
                    Table table = requireNonNull(step.expr.table);
                    for (int i = 0; i < count; i++) {
                        out[i] = table.at(registers[step.a][i], registers[step.b][i], registers[step.c][i]);
                    }
                }
                if (!step.varies && out.length > 1) {
                    Arrays.fill(out, 1, n, out[0]);
                }
            }
            changed = 0;
            valid = n;
        }

        public double[] output(int index) {
            return registers[outputs[index]];
        }
    }
}
