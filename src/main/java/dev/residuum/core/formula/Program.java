package dev.residuum.core.formula;

import static java.util.Objects.requireNonNull;

import dev.residuum.core.kernel.FusedLoop;
import dev.residuum.core.kernel.LoopCompiler;
import dev.residuum.core.time.Integrator;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Expressions compiled for evaluation a row of points at a time. A shared part is computed once, a part that does not
 * vary along the row is computed for one point, and a part whose inputs have not changed since the last row is kept. A program that works long enough is compiled to fused loops.
 */
public final class Program {
    private static final int LONGEST_ROW = 8200;
    private static final int MOST_VALUES = 1 << 21;

    /** What a call of a scalar function and an adaptive mean take, beside a fused vector addition. */
    private static final int FUNCTION_COST = 200;

    private static final int MEAN_COST = 1000;

    private final List<Step> steps = new ArrayList<>();
    private final Map<Expr, Integer> registerOf = new HashMap<>();
    /** Registers that hold one number for the whole row, but are read as rows. */
    private final BitSet spread = new BitSet();

    /** For each register that holds a mean: its integrand. */
    private final Map<Integer, Mean> means = new HashMap<>();

    private final int[] outputs;
    private final int[] registerOfSlot;
    final Tier tier;

    /** Compiles the expressions, for rows along which only the given variables vary. */
    public Program(List<Expr> expressions, IntPredicate variesAlongRow) {
        outputs = expressions.stream()
                .mapToInt(expr -> compile(expr, variesAlongRow))
                .toArray();
        Arrays.stream(outputs).forEach(spread::set);
        registerOfSlot = new int
                [1 + steps.stream().mapToInt(step -> step.expr().slot).max().orElse(-1)];
        Arrays.setAll(registerOfSlot, slot -> registerOf.getOrDefault(Expr.variable(slot), -1));
        // A formula of place alone is evaluated once, and one of the fields again and again.
        tier = new Tier(
                steps.size(),
                registerOfSlot.length > Slots.value(0, Slots.Kind.STATE),
                weight -> new Fusion(steps, outputs, bit(0) | bit(Slots.length(0)), weight));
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
            varies |= steps.get(from[i]).varies();
            inputs |= steps.get(from[i]).inputs();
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

    /** The cost of a point, in additions. */
    public int cost() {
        return steps.stream()
                .filter(step -> step.varies() && !step.expr().arguments.isEmpty())
                .mapToInt(
                        step -> Pass.takes(step.expr().op) ? 1 : step.expr().op == Op.MEAN ? MEAN_COST : FUNCTION_COST)
                .sum();
    }

    /** Whether an output can differ between the points of a row. */
    public boolean varies(int output) {
        return steps.get(outputs[output]).varies();
    }

    /** Registers for one thread, for rows of up to {@link Evaluator#capacity} points. */
    public Evaluator evaluator(int rowLength) {
        return new Evaluator(Math.min(
                rowLength, Math.max(16, Math.min(LONGEST_ROW, MOST_VALUES / (1 + steps.size())))));
    }

    /** Registers for rows of a length, however many they are. */
    public Evaluator wideEvaluator(int rowLength) {
        return new Evaluator(rowLength);
    }

    /** Set the inputs, {@link #run}, and read the outputs, which must not be written to. */
    public final class Evaluator {
        private final int capacity;
        private final double[][] registers = new double[steps.size()][];
        private final Map<Integer, Mean.Integrator> integrators = new HashMap<>();
        /** Where each register's row lies: in the register itself, unless it is bound to a caller's array. */
        private final double[][] rows = new double[steps.size()][];

        private final int[] starts = new int[steps.size()];
        private final int[] variables = Arrays.stream(registerOfSlot)
                .filter(register -> register >= 0 && steps.get(register).varies())
                .toArray();
        private final double[] @Nullable [] targets = new double[outputs.length][];
        private final int[] targetStarts = new int[outputs.length];
        private boolean fusedLast;
        private long changed = -1;
        private int valid;

        private Evaluator(int capacity) {
            this.capacity = capacity;
            means.forEach((r, mean) -> integrators.put(r, mean.new Integrator(capacity)));
            for (int r = 0; r < registers.length; r++) {
                registers[r] = new double[steps.get(r).varies() || spread.get(r) ? capacity : 1];
                rows[r] = registers[r];
                if (steps.get(r).expr().isConstant()) {
                    Arrays.fill(registers[r], steps.get(r).expr().value);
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
                if (register[0] != value || steps.get(registerOfSlot[slot]).varies()) {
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

        /** Has a used variable that varies along the row read from an array, from an index on. It must be bound anew for every run. */
        public void bind(int slot, double[] values, int from) {
            changed |= bit(slot);
            rows[registerOfSlot[slot]] = values;
            starts[registerOfSlot[slot]] = from;
        }

        /** Has an output written to an array, from an index on, and not to its register. No input may lie there. */
        public void bindOutput(int index, double[] values, int from) {
            targets[index] = values;
            targetStarts[index] = from;
        }

        /** The row of a used variable, to be filled. */
        public double[] input(int slot) {
            changed |= bit(slot);
            moveHome(registerOfSlot[slot]);
            return registers[registerOfSlot[slot]];
        }

        /** The present value of a variable at a point of the row, or 0 if it is not used. */
        public double variable(int slot, int point) {
            return uses(slot)
                    ? registers[registerOfSlot[slot]][
                            steps.get(registerOfSlot[slot]).varies() ? point : 0]
                    : 0;
        }

        public void run(int n) {
            Tier.Compiled compiled = n < 2 * LoopCompiler.LANES ? null : tier.after((long) n * registers.length);
            // A fused loop leaves most of its registers unwritten.
            long stale = n > valid || fusedLast != (compiled != null) ? -1 : changed;
            if (compiled != null) {
                runFused(compiled, stale, n);
            } else {
                for (int register : variables) {
                    fetch(register, n);
                }
                for (int r = 0; r < registers.length; r++) {
                    if ((steps.get(r).inputs() & stale) != 0 && steps.get(r).expr().slot < 0) {
                        interpret(r, n);
                    }
                }
            }
            for (int index = 0; index < outputs.length; index++) {
                double[] target = targets[index];
                int register = outputs[index];
                if (target != null && (rows[register] != target || starts[register] != targetStarts[index])) {
                    System.arraycopy(rows[register], starts[register], target, targetStarts[index], n);
                }
            }
            // Only now, because equal outputs share a register.
            for (int index = 0; index < outputs.length; index++) {
                if (steps.get(outputs[index]).expr().slot < 0 && targets[index] != null) {
                    moveHome(outputs[index]);
                }
            }
            fusedLast = compiled != null;
            changed = 0;
            valid = n;
        }

        private void moveHome(int register) {
            rows[register] = registers[register];
            starts[register] = 0;
        }

        private void fetch(int register, int n) {
            if (rows[register] != registers[register]) {
                System.arraycopy(rows[register], starts[register], registers[register], 0, n);
                moveHome(register);
            }
        }

        private void runFused(Tier.Compiled compiled, long stale, int n) {
            Fusion fusion = compiled.fusion();
            for (int register : variables) {
                if (fusion.interpreted.get(register)) {
                    fetch(register, n);
                }
            }
            for (int index = 0; index < outputs.length; index++) {
                double[] target = targets[index];
                if (target != null && fusion.stored.get(outputs[index]) && !fusion.interpreted.get(outputs[index])) {
                    rows[outputs[index]] = target;
                    starts[outputs[index]] = targetStarts[index];
                }
            }
            int whole = n - n % LoopCompiler.LANES;
            for (int u = 0; u < fusion.units.size(); u++) {
                Fusion.Unit unit = fusion.units.get(u);
                FusedLoop loop = compiled.loops()[u];
                if ((unit.inputs() & stale) == 0 && (loop == null || targets[0] == null)) {
                    continue;
                }
                if (loop == null) {
                    interpret(unit.register(), n);
                    continue;
                }
                loop.run(rows, starts, unit.places(), 0, whole);
                if (whole < n) {
                    // The remainder is one more vector, which overlaps the last.
                    loop.run(rows, starts, unit.places(), n - LoopCompiler.LANES, n);
                }
            }
        }

        private void interpret(int r, int n) {
            Step step = steps.get(r);
            Op op = step.expr().op;
            double[] out = registers[r];
            int count = step.varies() ? n : 1;
            if (op == Op.MEAN) {
                double[][] others = Arrays.stream(requireNonNull(means.get(r)).slots)
                        .mapToObj(slot -> registers[registerOfSlot[slot]])
                        .toArray(double[][]::new);
                requireNonNull(integrators.get(r)).run(others, registers[step.b()], registers[step.c()], out, count);
            } else if (op != null) {
                op.apply(registers[step.a()], registers[step.b()], registers[step.c()], out, count);
            } else {
                Table table = requireNonNull(step.expr().table);
                for (int i = 0; i < count; i++) {
                    out[i] = table.at(registers[step.a()][i], registers[step.b()][i], registers[step.c()][i]);
                }
            }
            if (!step.varies() && out.length > 1) {
                Arrays.fill(out, 1, n, out[0]);
            }
        }

        public double[] output(int index) {
            return registers[outputs[index]];
        }
    }
}
