package dev.residuum.core.formula;

import static java.util.Objects.requireNonNull;

import dev.residuum.core.kernel.FusedLoop;
import dev.residuum.core.kernel.Instruction;
import dev.residuum.core.kernel.LoopCompiler;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The order in which a program runs once it is compiled. Arithmetic on rows is gathered into fused loops, as long as the
 * JVM will optimize; single numbers, what depends on x alone, and operations without instructions stay with the interpreter.
 */
final class Fusion {
    /** A step for the interpreter, or a fused loop with the registers behind its rows. */
    record Unit(int register, List<Instruction> code, int[] places, long inputs) {}

    final List<Unit> units = new ArrayList<>();

    /** The registers that the interpreter reads or writes, whose rows must be their own. */
    final BitSet interpreted = new BitSet();

    /** The registers that a fused loop writes. */
    final BitSet stored = new BitSet();

    private final List<Step> steps;
    private final int mostWeight;
    private final BitSet fused = new BitSet();

    /** For each register, the last step that reads it; past the end for an output. */
    private final int[] lastReader;

    /** Steps with no inputs but the {@code lasting} ones are kept from row to row, and so not fused. */
    Fusion(List<Step> steps, int[] outputs, long lasting, int mostWeight) {
        this.steps = steps;
        this.mostWeight = mostWeight;
        lastReader = new int[steps.size()];
        Arrays.fill(lastReader, -1);
        Arrays.stream(outputs).forEach(output -> lastReader[output] = steps.size());
        for (int r = steps.size() - 1; r >= 0; r--) {
            Step step = steps.get(r);
            fused.set(r, step.varies() && Pass.takes(step.expr().op) && (step.inputs() & ~lasting) != 0);
            int reader = r;
            if (lastReader[r] >= 0) {
                operands(r).forEach(operand -> lastReader[operand] = Math.max(lastReader[operand], reader));
            }
        }
        arrange();
    }

    private IntStream operands(int r) {
        Step step = steps.get(r);
        if (step.expr().arguments.isEmpty()) {
            return IntStream.empty();
        }
        if (step.expr().op == Op.MEAN) {
            return IntStream.concat(
                    IntStream.of(step.b(), step.c()),
                    IntStream.range(0, r)
                            .filter(other -> steps.get(other).expr().slot >= 0
                                    && step.expr().uses(steps.get(other).expr().slot)));
        }
        return fused.get(r) ? Pass.operands(steps, step) : IntStream.of(step.a(), step.b(), step.c());
    }

    private void arrange() {
        List<Integer> pending = new ArrayList<>();
        for (int r = 0; r < steps.size(); r++) {
            if (lastReader[r] < 0 || steps.get(r).expr().arguments.isEmpty()) {
                continue;
            }
            if (fused.get(r)) {
                pending.add(r);
                if (pending.size() > 1 && pass(pending).weight() > mostWeight) {
                    flush(pending.subList(0, cut(pending)));
                }
                continue;
            }
            if (operands(r).anyMatch(pending::contains)) {
                flush(pending);
            }
            interpreted.set(r);
            operands(r).forEach(interpreted::set);
            units.add(new Unit(r, List.of(), new int[0], steps.get(r).inputs()));
        }
        flush(pending);
    }

    /** How many steps of an overfull list to make a loop of: at least half, and so that few values must be stored for the rest. */
    private int cut(List<Integer> members) {
        return IntStream.range(members.size() / 2, members.size())
                .boxed()
                .min(Comparator.comparingDouble(count -> (2.0
                                + members.subList(0, count).stream()
                                        .filter(r -> lastReader[r] > members.get(count - 1))
                                        .count())
                        / count))
                .orElseThrow();
    }

    private Pass pass(List<Integer> members) {
        return new Pass(
                steps,
                members,
                register -> lastReader[register] > members.get(members.size() - 1),
                register -> steps.get(register).expr().slot >= 0 || lastReader[register] == steps.size());
    }

    /** Makes a unit of some steps, and takes them off their list. */
    private void flush(List<Integer> members) {
        if (members.isEmpty()) {
            return;
        }
        Pass pass = pass(members);
        pass.places.stream().filter(members::contains).forEach(stored::set);
        units.add(new Unit(
                -1,
                List.copyOf(pass.code),
                pass.places.stream().mapToInt(place -> place).toArray(),
                members.stream().mapToLong(member -> steps.get(member).inputs()).reduce(0, (a, b) -> a | b)));
        members.clear();
    }

    /** Whether every loop has been compiled before, so that it costs nothing. */
    boolean isKnown() {
        return units.stream().allMatch(unit -> unit.register >= 0 || LoopCompiler.knows(unit.code));
    }

    /** The loop of each unit that has one. */
    CompletableFuture<@Nullable FusedLoop[]> compile() {
        @Nullable FusedLoop[] loops = new FusedLoop[units.size()];
        return CompletableFuture.allOf(IntStream.range(0, loops.length)
                        .filter(u -> units.get(u).register < 0)
                        .mapToObj(u -> LoopCompiler.compile(units.get(u).code)
                                .thenAccept(loop -> loops[u] = requireNonNull(loop)))
                        .toArray(CompletableFuture<?>[]::new))
                .thenApply(done -> loops);
    }
}
