package dev.residuum.core;

import static dev.residuum.Problems.axis;
import static dev.residuum.Problems.diffusion;
import static dev.residuum.Problems.distance;
import static dev.residuum.Problems.equation;
import static dev.residuum.Problems.grid;
import static dev.residuum.Problems.held;
import static dev.residuum.Problems.sides;
import static dev.residuum.Problems.solve;
import static dev.residuum.Problems.time;
import static org.assertj.core.api.Assertions.assertThat;

import dev.residuum.Solved;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

/** The answer to a problem does not depend on how it is written down. */
class InvarianceTest {
    /** u stands for (value − offset) / unit, x for mirror × place / length, and t for time / period. */
    private record Writing(
            double length,
            double unit,
            double conductance,
            double period,
            double offset,
            boolean mirrored,
            double bystander) {
        static final Writing PLAIN = new Writing(1, 1, 1, 1, 0, false, 0);

        String of(String formula, double scale) {
            return scale + "*("
                    + formula.replaceAll("\\bx\\b", mirrored ? "(1-x/" + length + ")" : "(x/" + length + ")")
                            .replaceAll("\\by\\b", "(y/" + length + ")")
                            .replaceAll("\\bt\\b", "(t/" + period + ")")
                            .replaceAll("\\bu\\b", "((u-" + offset + ")/" + unit + ")")
                    + ")";
        }

        String value(String formula) {
            return of(formula, unit) + "+" + offset;
        }
    }

    private static <T> T any(Random random, List<T> choices) {
        return choices.get(random.nextInt(choices.size()));
    }

    private static double[] answer(long seed, Writing w) {
        Random random = new Random(seed);
        random.nextInt();
        String scheme = any(random, List.of("", "", "", "tr-bdf2", "adi", "strang", "ftcs"));
        double k = w.conductance;
        String near = "{'type':'robin','transfer':"
                + any(random, List.of(2.0, scheme.equals("ftcs") ? 9 : 1e9)) * k / w.length + ",'ambient':'"
                + w.value("y") + "'}";
        String far = held(w.value(scheme.isEmpty() ? any(random, List.of("1", "0.5+u/2")) : "1+t"));
        String field = "'diffusivity':'" + w.of(any(random, List.of("1+x", "exp(2*u)", "if(u>0.5,4,1)")), k)
                + "','source':'" + w.of(any(random, List.of("3*x", "2-u^3")), k * w.unit / (w.length * w.length))
                + "','capacity':'" + w.of(any(random, List.of("1", "1+u^2")), k * w.period / (w.length * w.length))
                + "','velocity':['" + w.of(any(random, List.of("0", "1+y")), (w.mirrored ? -k : k) / w.length) + "',0]";
        String conditions = "'initial':'" + w.value("x") + "',"
                + sides("'xmin':" + (w.mirrored ? far : near) + ",'xmax':" + (w.mirrored ? near : far)
                        + ",'default':{'type':'neumann'}");
        String bystander = "'n':{'diffusivity':" + w.length * w.length / w.period + ",'initial':" + w.bystander + ","
                + sides("'xmin':" + held(w.bystander + "*2") + ",'default':" + held("" + w.bystander)) + "}";
        Solved solved = solve(
                grid(axis(0, w.length, 11), axis(0, w.length, 7)),
                w.bystander == 0
                        ? diffusion(field) + "," + conditions
                        : equation("system", "'fields':{'u':{" + field + "," + conditions + "}," + bystander + "}"),
                scheme.isEmpty()
                        ? ""
                        : time("'end':" + 0.01 * w.period + ",'step':"
                                + (scheme.equals("ftcs") ? 1e-4 : 1e-3) * w.period + ",'scheme':'" + scheme + "'"));
        double[] u = solved.values("u");
        return IntStream.range(0, u.length)
                .mapToDouble(node -> (u[w.mirrored ? node + 10 - 2 * (node % 11) : node] - w.offset) / w.unit)
                .toArray();
    }

    @Property(tries = 30, seed = "17")
    void unitsAnOffsetAMirrorAndAnUncoupledFieldChangeNothing(@ForAll long seed) {
        double[] plain = answer(seed, Writing.PLAIN);
        for (Writing writing : List.of(
                new Writing(1e-6, 1e-9, 1e-12, 1e7, 0, false, 0),
                new Writing(1e5, 1e12, 1e9, 1e-9, 0, false, 0),
                new Writing(1, 1, 1, 1, 1e5, false, 0),
                new Writing(1, 1, 1, 1, 0, true, 0),
                new Writing(1, 1, 1, 1, 0, false, 1e20))) {
            assertThat(distance(answer(seed, writing), plain))
                    .as(writing.toString())
                    .isLessThan(2e-5);
        }
    }
}
