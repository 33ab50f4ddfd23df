package dev.residuum.core.formula;

import static java.util.Objects.requireNonNull;

import dev.residuum.core.kernel.Instruction;
import dev.residuum.core.kernel.Instruction.Kind;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Some steps of a program, written as the instructions of one fused loop. Each gives the same bits as its {@link Op}. */
final class Pass {
    private static final Map<Op, Kind> ARITHMETIC = Map.ofEntries(
            Map.entry(Op.ADD, Kind.ADD),
            Map.entry(Op.SUBTRACT, Kind.SUBTRACT),
            Map.entry(Op.MULTIPLY, Kind.MULTIPLY),
            Map.entry(Op.DIVIDE, Kind.DIVIDE),
            Map.entry(Op.NEGATE, Kind.NEGATE),
            Map.entry(Op.ABS, Kind.ABS),
            Map.entry(Op.SQRT, Kind.SQRT),
            Map.entry(Op.MIN, Kind.MIN),
            Map.entry(Op.MAX, Kind.MAX),
            Map.entry(Op.FMA, Kind.FMA),
            Map.entry(Op.MINMOD, Kind.MINMOD),
            Map.entry(Op.TWO_TO, Kind.TWO_TO),
            Map.entry(Op.EXPONENT, Kind.EXPONENT));
    private static final Map<Op, Kind> COMPARISONS =
            Map.of(Op.LESS, Kind.IF_LESS, Op.LESS_OR_EQUAL, Kind.IF_LESS_OR_EQUAL, Op.EQUAL, Kind.IF_EQUAL);
    private static final Set<Op> LOGIC = EnumSet.of(Op.AND, Op.OR, Op.NOT, Op.FINITE, Op.NOT_NEGATIVE, Op.SIGN, Op.IF);

    final List<Instruction> code = new ArrayList<>();

    /** The register behind each of the loop's rows. */
    final List<Integer> places = new ArrayList<>();

    private final List<Step> steps;
    private final IntPredicate bindable;
    private final Map<Integer, Integer> instructionOf = new HashMap<>();
    private final Map<Instruction, Integer> written = new HashMap<>();

    /** The members are registers in rising order; those that are wanted elsewhere are stored. Only inputs and outputs can be bound to a caller's array. */
    Pass(List<Step> steps, List<Integer> members, IntPredicate wanted, IntPredicate bindable) {
        this.steps = steps;
        this.bindable = bindable;
        members.forEach(register -> instructionOf.put(register, translate(steps.get(register))));
        for (int register : members) {
            if (wanted.test(register)) {
                emit(new Instruction(
                        bindable.test(register) ? Kind.STORE : Kind.KEEP, List.of(read(register)), place(register)));
            }
        }
    }

    /** Whether an operation has instructions. */
    static boolean takes(@Nullable Op op) {
        return op != null && (ARITHMETIC.containsKey(op) || COMPARISONS.containsKey(op) || LOGIC.contains(op));
    }

    /** The registers that a step's instructions read. A choice by a comparison reads what is compared. */
    static IntStream operands(List<Step> steps, Step step) {
        Step test = steps.get(step.a());
        return choosesByComparison(step, test)
                ? IntStream.of(test.a(), test.b(), step.b(), step.c())
                : IntStream.of(step.a(), step.b(), step.c());
    }

    private static boolean choosesByComparison(Step step, Step test) {
        return step.expr().op == Op.IF && test.expr().op != null && COMPARISONS.containsKey(test.expr().op);
    }

    int weight() {
        return code.stream()
                .mapToInt(instruction -> instruction.kind().weight())
                .sum();
    }

    private int translate(Step step) {
        Op op = requireNonNull(step.expr().op);
        Step test = steps.get(step.a());
        if (choosesByComparison(step, test)) {
            return emit(
                    requireNonNull(COMPARISONS.get(test.expr().op)),
                    read(test.a()),
                    read(test.b()),
                    read(step.b()),
                    read(step.c()));
        }
        int a = read(step.a());
        int b = read(step.b());
        int c = read(step.c());
        if (ARITHMETIC.containsKey(op)) {
            return emit(new Instruction(ARITHMETIC.get(op), List.of(a, b, c).subList(0, op.arity()), 0));
        }
        return switch (op) {
            case AND -> ifZero(a, literal(0), ifZero(b, literal(0), literal(1)));
            case OR -> ifZero(a, ifZero(b, literal(0), literal(1)), literal(1));
            case NOT -> ifZero(a, literal(1), literal(0));
            case FINITE -> emit(Kind.IF_LESS_OR_EQUAL, emit(Kind.ABS, a), literal(Double.MAX_VALUE), a, literal(0));
            case NOT_NEGATIVE -> emit(Kind.IF_LESS, a, literal(0), literal(Double.NaN), a);
            case SIGN ->
                emit(Kind.IF_LESS, literal(0), a, literal(1), emit(Kind.IF_LESS, a, literal(0), literal(-1), a));
            case IF -> emit(Kind.IF_EQUAL, a, a, ifZero(a, c, b), a);
            default -> emit(requireNonNull(COMPARISONS.get(op)), a, b, literal(1), literal(0));
        };
    }

    private int ifZero(int test, int then, int otherwise) {
        return emit(Kind.IF_EQUAL, test, literal(0), then, otherwise);
    }

    private int read(int register) {
        return instructionOf.computeIfAbsent(
                register,
                any -> emit(new Instruction(
                        !steps.get(register).varies() ? Kind.SCALAR : bindable.test(register) ? Kind.LOAD : Kind.RECALL,
                        List.of(),
                        place(register))));
    }

    private int place(int register) {
        places.add(register);
        return places.size() - 1;
    }

    private int literal(double value) {
        return emit(Instruction.literal(value));
    }

    private int emit(Kind kind, Integer... operands) {
        return emit(Instruction.of(kind, operands));
    }

    private int emit(Instruction instruction) {
        return written.computeIfAbsent(instruction, any -> {
            code.add(instruction);
            return code.size() - 1;
        });
    }
}
