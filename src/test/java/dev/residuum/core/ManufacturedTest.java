package dev.residuum.core;

import static dev.residuum.Problems.axis;
import static dev.residuum.Problems.diffusion;
import static dev.residuum.Problems.discretized;
import static dev.residuum.Problems.grid;
import static dev.residuum.Problems.held;
import static dev.residuum.Problems.order;
import static dev.residuum.Problems.sides;
import static dev.residuum.Problems.solve;
import static dev.residuum.Problems.stretched;
import static dev.residuum.Problems.time;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.residuum.Solved;
import dev.residuum.core.plan.Summary;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.UnaryOperator;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

/** Random mixtures of features, each with a solution that is made up and a source that is derived from it. */
class ManufacturedTest {
    /** A formula in x, y and t with its derivatives, as text. */
    private record Jet(String value, String x, String y, String t, String xx, String yy) {
        static Jet wave(double a, double b, double c, double phase) {
            String angle = "(" + a + "*x+" + b + "*y+" + c + "*t+" + phase + ")";
            return new Jet(
                    "sin" + angle,
                    a + "*cos" + angle,
                    b + "*cos" + angle,
                    c + "*cos" + angle,
                    -a * a + "*sin" + angle,
                    -b * b + "*sin" + angle);
        }
    }

    /** The coefficient, and its derivatives by x and by u. */
    private static final String[][] DIFFUSIVITIES = {
        {"1", "0", "0"}, {"(1+x/2)", "0.5", "0"}, {"exp(u)", "0", "exp(u)"}, {"(1+x*u^2)", "u^2", "2*x*u"}
    };

    private static <T> T any(Random random, List<T> choices) {
        return choices.get(random.nextInt(choices.size()));
    }

    private static IntFunction<Solved> draw(Random random, String scheme) {
        return draw(random, scheme, "");
    }

    private static IntFunction<Solved> draw(Random random, String scheme, String more) {
        boolean steady = scheme.equals("steady");
        boolean radial = random.nextInt(3) == 0;
        Jet u = Jet.wave(1 + random.nextDouble(), 1 + random.nextDouble(), steady ? 0 : 2, random.nextDouble());
        UnaryOperator<String> exact = formula -> "(" + formula.replaceAll("\\bu\\b", u.value) + ")";
        String[] k = DIFFUSIVITIES[random.nextInt(DIFFUSIVITIES.length)];
        String capacity = any(random, List.of("1", "(1+y)", "exp(u/2)"));
        String reaction = any(random, List.of("0", "2", "(1+u^2)"));
        String speed = any(random, List.of("0", "1", "x"));
        String spreading = exact.apply(k[0] + "*(" + u.xx + "+" + u.yy + (radial ? "+" + u.x + "/x" : "") + ")+" + k[1]
                + "*" + u.x + "+" + k[2] + "*((" + u.x + ")^2+(" + u.y + ")^2)");
        String source =
                exact.apply(capacity + "*" + u.t + "+" + speed + "*" + u.y + "+" + reaction + "*u") + "-" + spreading;
        List<String> sides = new ArrayList<>(List.of("'ymin':" + held(u.value)));
        Map.of("xmin", "-" + u.x, "xmax", u.x, "ymax", u.y).entrySet().stream()
                .sorted(Map.Entry.comparingByKey())
                .forEach(side -> {
                    String inflow = exact.apply(k[0] + "*" + side.getValue());
                    sides.add("'" + side.getKey() + "':"
                            + any(
                                    random,
                                    List.of(
                                            held(u.value),
                                            "{'type':'neumann','derivative':'" + side.getValue() + "'}",
                                            "{'type':'flux','inflow':'" + inflow + "+0.2*(u_y-" + u.y + ")-u^3+"
                                                    + exact.apply("u^3") + "'}",
                                            "{'type':'robin','transfer':300,'ambient':'" + u.value + "+" + inflow
                                                    + "/300'}")));
                });
        String method = any(random, List.of("finite-difference", "finite-element"));
        double power = any(random, List.of(1.0, 1.15));
        Function<String, String> timeless = text -> steady ? text.replace("*t+", "*0+") : text;
        return points -> solve(
                grid(
                        axis(1, 2, points),
                        stretched(points, power),
                        "'coordinates':'" + (radial ? "cylindrical" : "cartesian") + "'"),
                timeless.apply(diffusion("'diffusivity':'" + k[0] + "','reaction':'" + reaction + "','velocity':[0,'"
                        + speed + "'],'source':'" + source + "'" + (steady ? "" : ",'capacity':'" + capacity + "'"))),
                timeless.apply(sides(String.join(",", sides)) + ",'exact':'" + u.value + "'"),
                discretized("'convection':'centered','method':'" + method + "'"),
                more,
                steady
                        ? ""
                        : "'initial':'" + u.value + "',"
                                + time("'end':0.25,'scheme':'" + scheme + "'"
                                        + (scheme.equals("auto")
                                                ? ""
                                                : ",'step':" + (scheme.equals("strang") ? 0.1 : 0.25) / (points - 1))));
    }

    @Property(tries = 25, seed = "15")
    void aSteadyMixtureIsSecondOrderAndBalances(@ForAll long seed) {
        IntFunction<Solved> problem = draw(new Random(seed), "steady");
        assertThat(order(12, problem)).isGreaterThan(1.7);
        Summary.FieldSummary field = problem.apply(13).field();
        assertThat(field.inflow().values().stream()
                                .mapToDouble(inflow -> inflow)
                                .sum()
                        + field.production())
                .isCloseTo(
                        0,
                        within(2e-3
                                * field.inflow().values().stream()
                                        .mapToDouble(Math::abs)
                                        .sum()));
    }

    @Property(tries = 32, seed = "16")
    void aMixtureInTimeIsSecondOrder(@ForAll long seed) {
        Random random = new Random(seed);
        random.nextInt();
        String scheme = any(random, List.of("tr-bdf2", "crank-nicolson", "adi", "strang"));
        assertThat(order(12, draw(random, scheme))).as(scheme).isGreaterThan(1.6);
    }

    /** The manual's figure is this test with -Ddraws=400. */
    @Test
    void theEstimateLiesWithinItsBounds() {
        List<Double> ratios = new ArrayList<>();
        int draws = Integer.getInteger("draws", 12);
        for (int seed = 0; seed < draws; seed++) {
            Random random = new Random(new SplittableRandom(seed).nextLong());
            String scheme = any(
                    random,
                    List.of("steady", "steady", "steady", "steady", "auto", "tr-bdf2", "backward-euler", "adi"));
            Solved solved = draw(random, scheme, "'accuracy':{'estimate':true}")
                    .apply(9
                            + random.nextInt(scheme.equals("steady") ? 70 : 26)
                            + (seed % 4 < 3 ? 0 : scheme.equals("steady") ? 120 : 24));
            ratios.add(Objects.requireNonNullElse(solved.field().estimatedError(), Double.NaN) / solved.error());
            assertThat(ratios.get(seed) >= 0.1 || !solved.summary.warnings().isEmpty())
                    .as("seed " + seed)
                    .isTrue();
        }
        long within =
                ratios.stream().filter(ratio -> ratio >= 0.5 && ratio <= 5).count();
        System.out.println("The estimate was within its bounds in " + within + " of " + draws
                + " draws; the other ratios were "
                + ratios.stream().filter(ratio -> !(ratio >= 0.5 && ratio <= 5)).toList());
        assertThat(within).isGreaterThanOrEqualTo((long) Math.ceil(0.95 * draws));
    }
}
