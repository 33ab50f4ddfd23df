package dev.residuum.core.kernel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.lang.ref.WeakReference;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class LoopCompilerTest {
    @Test
    void aLoopThatIsForgottenIsUnloaded() throws InterruptedException {
        assumeTrue(LoopCompiler.LANES > 0);
        List<Instruction> code =
                List.of(Instruction.literal(42), new Instruction(Instruction.Kind.STORE, List.of(0), 0));
        double[][] rows = {new double[LoopCompiler.LANES]};
        LoopCompiler.compile(code).join().run(rows, new int[1], new int[1], 0, LoopCompiler.LANES);
        assertThat(rows[0]).containsOnly(42);
        WeakReference<Class<?>> written =
                new WeakReference<>(LoopCompiler.compile(code).join().getClass());
        LoopCompiler.forget(0);
        for (int round = 0; round < 50 && written.get() != null; round++) {
            System.gc();
            Thread.sleep(20);
        }
        assertThat(written.get()).isNull();
    }

    @Test
    void everyPieceIsClaimedOnceWhoeverComes() {
        Random random = new Random(2);
        for (int pieces = 1; pieces < 40; pieces++) {
            Shares shares = new Shares(pieces, 1 + random.nextInt(pieces));
            assertThat(IntStream.generate(() -> shares.claim(random.nextInt(50)))
                            .limit(pieces + 1L)
                            .sorted()
                            .toArray())
                    .isEqualTo(IntStream.range(-1, pieces).toArray());
        }
    }
}
