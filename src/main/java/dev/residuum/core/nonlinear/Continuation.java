package dev.residuum.core.nonlinear;

import dev.residuum.core.formula.Names;
import dev.residuum.core.kernel.Vectors;
import dev.residuum.core.linear.Outcome;
import dev.residuum.core.linear.Reason;

/** Walks a parameter to its value, starting each solve on the line through the last two solutions. */
public final class Continuation {
    /** Solves at a value of the parameter, starting from u; {@code first} is true for the start of the walk. */
    public interface Stage {
        Outcome solve(double parameter, double[] u, boolean first);
    }

    private static final double SHORTEST_STEP = 1e-4;
    private static final int MOST_STAGES = 500;

    private Continuation() {}

    /** On failure u is the solution at the furthest value reached, which the message gives. */
    public static Outcome walk(String name, double from, double to, double[] u, Stage stage) {
        Outcome outcome = stage.solve(from, u, true);
        if (!outcome.succeeded()) {
            return Outcome.of(
                    outcome.reason(),
                    "The continuation could not start at " + name + " = " + Names.number(from, 6) + ". "
                            + outcome.message(),
                    0,
                    outcome.residual());
        }
        double[] solved = u.clone();
        double[] slope = new double[u.length];
        double done = 0;
        double step = 0.25;
        for (int stages = 0; done < 1; stages++) {
            double next = done + step > 1 - SHORTEST_STEP ? 1 : done + step;
            Vectors.combine(u, 1, solved, next - done, slope);
            outcome = stage.solve(next == 1 ? to : from + next * (to - from), u, false);
            if (outcome.succeeded()) {
                Vectors.combine(slope, 1 / (next - done), u, -1 / (next - done), solved);
                Vectors.copy(solved, u);
                step *= outcome.iterations() <= 4 ? 2 : 1;
                done = next;
            } else {
                step = Math.min(step, next - done) / 3;
            }
            if (done < 1 && (step < SHORTEST_STEP || stages == MOST_STAGES)) {
                Vectors.copy(u, solved);
                return Outcome.of(
                        Reason.STAGNATED,
                        "The continuation got as far as " + name + " = " + Names.number(from + done * (to - from), 5)
                                + " of " + Names.number(to, 6)
                                + ", and the result is the solution there. The branch probably turns back, so that there is no solution beyond.",
                        0,
                        outcome.residual());
            }
        }
        return outcome;
    }
}
