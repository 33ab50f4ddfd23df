package dev.residuum.core.linear;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import org.junit.jupiter.api.Test;

class MonitorTest {
    private static final SparseMatrix MATRIX = SparseMatrix.of(2, 2, entries -> {
        entries.accept(0, 0, 2);
        entries.accept(1, 1, 4);
    });

    private static Outcome solve(LinearSolver solver) {
        return Monitor.solve(
                solver, MATRIX, new double[] {2, 4}, new double[2], StoppingRule.residual(1e-8, 50), residual -> {});
    }

    @Test
    void aMethodThatClaimsAResidualItDoesNotHaveIsNotBelieved() {
        Outcome outcome = solve((b, x, monitor) -> monitor.nextEstimated(0));
        assertThat(outcome.reason()).isEqualTo(Reason.STAGNATED);
        assertThat(outcome.residual()).isEqualTo(1);
    }

    @Test
    void aMethodThatExaggeratesIsSentBackUntilItIsRight() {
        Outcome outcome = solve((b, x, monitor) -> {
            Arrays.setAll(x, i -> x[i] + 0.9 * (1 - x[i]));
            monitor.nextEstimated(0);
        });
        assertThat(outcome.reason()).isEqualTo(Reason.CONVERGED);
        assertThat(outcome.iterations()).isBetween(8L, 9L);
    }
}
