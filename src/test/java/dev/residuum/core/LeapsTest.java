package dev.residuum.core;

import static dev.residuum.Problems.ZERO;
import static dev.residuum.Problems.axis;
import static dev.residuum.Problems.box;
import static dev.residuum.Problems.discretized;
import static dev.residuum.Problems.distance;
import static dev.residuum.Problems.equation;
import static dev.residuum.Problems.grid;
import static dev.residuum.Problems.held;
import static dev.residuum.Problems.plan;
import static dev.residuum.Problems.ring;
import static dev.residuum.Problems.shaped;
import static dev.residuum.Problems.sides;
import static dev.residuum.Problems.solve;
import static dev.residuum.Problems.time;
import static org.assertj.core.api.Assertions.assertThat;

import dev.residuum.Solved;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Several explicit steps in one pass, against the single steps that a gauge forces. */
class LeapsTest {
    static Stream<Arguments> problems() {
        List<String> flat = List.of(
                box(2, 301),
                box(2, 7),
                shaped(260, "hypot(x,y)<1"),
                grid(ring(64), axis(0, 1, 33)),
                grid(axis(0, 1, 33), ring(20)),
                box(1, 50));
        Stream<Arguments> water = flat.stream()
                .map(grid -> Arguments.of(
                        "staggered",
                        grid + "," + equation("shallow-water", "'depth':'0.8-x*x'") + ","
                                + sides("'default':{'type':'wall'}")));
        return Stream.concat(water, Stream.of("ftcs", "leapfrog").flatMap(scheme -> {
            String equation = scheme.equals("ftcs")
                    ? equation("diffusion", "'diffusivity':'2+x','source':'x'")
                    : equation("wave", "'speed':'2+x','source':'x','initialRate':1");
            return Stream.concat(
                            Stream.concat(flat.stream(), Stream.of(box(3, 90)))
                                    .map(grid -> grid + "," + sides("'default':" + held("1+x"))),
                            Stream.of(
                                    box(2, 40) + "," + sides("'default':{'type':'neumann','derivative':1}"),
                                    box(2, 40) + "," + sides("'default':" + held("t")),
                                    box(2, 40) + "," + sides("'default':{'type':'open'}"),
                                    box(2, 41) + "," + ZERO + ","
                                            + (scheme.equals("ftcs")
                                                    ? discretized("'method':'finite-element','degree':2")
                                                    : "'name':''"),
                                    box(3, 20) + "," + ZERO + ","
                                            + (scheme.equals("ftcs")
                                                    ? discretized("'method':'finite-element'")
                                                    : "'name':''")))
                    .map(rest -> Arguments.of(scheme, rest + "," + equation));
        }));
    }

    @ParameterizedTest
    @MethodSource("problems")
    void aLeapGivesWhatItsStepsGive(String scheme, String problem) {
        String start = "'initial':'sin(9*x)" + (problem.contains("'y'") ? "*cos(5*y)'" : "'");
        double step = plan(problem, start, time("'end':0.01,'scheme':'" + scheme + "'"))
                        .step()
                / 2;
        String clock =
                "'end':%s,'step':%s,'snapshots':[%s],'scheme':'%s'".formatted(31 * step, step, 9.5 * step, scheme);
        String gauge = ",'gauges':[{'name':'a','x':0.3" + (problem.contains("'y'") ? ",'y':0.3" : "")
                + (problem.contains("'z'") ? ",'z':0.3" : "") + "}]";
        Solved leaping = solve(problem, start, time(clock));
        Solved stepping = solve(problem, start, time(clock + gauge));
        assertThat(leaping.stepTimes).hasSize(32).isEqualTo(stepping.stepTimes);
        for (int snapshot = 0; snapshot < 2; snapshot++) {
            for (String field : stepping.snapshots.get(snapshot).keySet()) {
                assertThat(distance(
                                leaping.snapshots.get(snapshot).get(field),
                                stepping.snapshots.get(snapshot).get(field)))
                        .isLessThan(1e-13);
            }
        }
    }
}
