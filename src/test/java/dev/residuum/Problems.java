package dev.residuum;

import static org.assertj.core.api.Assertions.assertThat;

import dev.residuum.core.plan.Limits;
import dev.residuum.core.plan.Plan;
import dev.residuum.core.plan.Planner;
import dev.residuum.core.problem.InvalidProblemException;
import dev.residuum.format.ProblemReader;
import java.util.Arrays;
import java.util.Collections;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Writes test problems briefly: single quotes stand for double ones. */
public final class Problems {
    public static final String ZERO = sides("'default':" + held("0"));
    public static final String CLOSED = sides("'default':{'type':'neumann'}");

    private Problems() {}

    public static String json(String... members) {
        return Arrays.stream(members)
                .filter(member -> !member.isEmpty())
                .collect(Collectors.joining(",", "{", "}"))
                .replace('\'', '"');
    }

    public static String axis(double from, double to, int points) {
        return "{'from':" + from + ",'to':" + to + ",'points':" + points + "}";
    }

    public static String ring(int points) {
        return "{'from':0,'to':1,'periodic':true,'points':" + points + "}";
    }

    /** An axis on [0, 1] whose nodes crowd toward 0. */
    public static String stretched(int points, double power) {
        return "{'nodes':"
                + IntStream.range(0, points)
                        .mapToObj(i -> Math.pow(i / (points - 1.0), power))
                        .toList() + "}";
    }

    /** A grid of axes, and then of any other members. */
    public static String grid(String... parts) {
        return IntStream.range(0, parts.length)
                .mapToObj(d -> parts[d].startsWith("{") ? "'" + "xyz".charAt(d) + "':" + parts[d] : parts[d])
                .collect(Collectors.joining(",", "'grid':{", "}"));
    }

    /** The unit line, square or cube. */
    public static String box(int dimensions, int points) {
        return grid(Collections.nCopies(dimensions, axis(0, 1, points)).toArray(String[]::new));
    }

    public static String shaped(int points, String inside) {
        return grid(axis(-1.1, 1.1, points), axis(-1.1, 1.1, points), "'inside':'" + inside + "'");
    }

    public static String equation(String type, String members) {
        return "'equation':{'type':'" + type + "'" + (members.isEmpty() ? "" : "," + members) + "}";
    }

    public static String diffusion(String members) {
        return equation("diffusion", members);
    }

    public static String held(String value) {
        return "{'type':'dirichlet','value':'" + value + "'}";
    }

    public static String sides(String members) {
        return "'boundary':{" + members + "}";
    }

    /** A known solution, which is also the value on every side. */
    public static String exactly(String solution) {
        return sides("'default':" + held(solution)) + ",'exact':'" + solution + "'";
    }

    public static String solver(String members) {
        return "'solver':{" + members + "}";
    }

    public static String time(String members) {
        return "'time':{" + members + "}";
    }

    public static String discretized(String members) {
        return "'discretization':{" + members + "}";
    }

    public static Plan plan(String... members) {
        return Planner.plan(ProblemReader.read(json(members)), Limits.ofThisMachine());
    }

    /** Runs a problem, however it ends. */
    public static Solved run(String... members) {
        return new Solved(plan(members));
    }

    /** Runs a problem that must succeed. */
    public static Solved solve(String... members) {
        Solved solved = run(members);
        assertThat(solved.summary.reason()).as(solved.summary.message()).isIn("converged", "round-off", "end-time");
        return solved;
    }

    /** The faults of a problem that must be refused, one to a line. */
    public static String refusal(String... members) {
        return org.junit.jupiter.api.Assertions.assertThrows(InvalidProblemException.class, () -> plan(members))
                .faults()
                .stream()
                .map(fault -> fault.pointer() + ": " + fault.message())
                .collect(Collectors.joining("\n"));
    }

    /** The order at which the root mean square error falls from so many intervals to twice as many. */
    public static double order(int intervals, IntFunction<Solved> withPoints) {
        return Math.log(withPoints.apply(intervals + 1).field().error().rms()
                        / withPoints.apply(2 * intervals + 1).field().error().rms())
                / Math.log(2);
    }

    public static double distance(double[] a, double[] b) {
        return IntStream.range(0, a.length)
                .mapToDouble(i -> Double.isNaN(a[i]) && Double.isNaN(b[i]) ? 0 : Math.abs(a[i] - b[i]))
                .max()
                .orElseThrow();
    }
}
