package dev.residuum.core;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.residuum.Solved;
import dev.residuum.core.plan.Limits;
import dev.residuum.core.plan.Planner;
import dev.residuum.core.plan.Summary;
import dev.residuum.format.ProblemReader;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Every whole problem that the manual shows is solved. */
class ManualTest {
    private static final Pattern PROBLEM = Pattern.compile("(?s)(?:```json\n| -d ')(\\{.*?\\})(?:\n```|'\n)");

    private static List<String> problems(Path page) throws IOException {
        return PROBLEM.matcher(Files.readString(page))
                .results()
                .map(found -> found.group(1))
                .filter(text ->
                        text.contains("\"equation\"") && !text.contains("\"dataset\"") && !text.contains("\"problem\""))
                .toList();
    }

    private static Summary solved(String problem) {
        Summary summary = new Solved(Planner.plan(ProblemReader.read(problem), Limits.ofThisMachine())).summary;
        assertThat(summary.reason()).as(summary.message()).isIn("converged", "round-off", "end-time");
        return summary;
    }

    static List<String> problems() throws IOException {
        List<String> all = new ArrayList<>(problems(Path.of("README.md")));
        try (Stream<Path> pages = Files.list(Path.of("docs"))) {
            for (Path page : pages.filter(file -> file.toString().endsWith(".md") && !file.endsWith("tutorial.md"))
                    .sorted()
                    .toList()) {
                all.addAll(problems(page));
            }
        }
        assertThat(all).hasSizeGreaterThan(7);
        return all;
    }

    @ParameterizedTest
    @MethodSource("problems")
    void aProblemOfTheManualSolves(String problem) {
        solved(problem);
    }

    /** A cylinder of radius a at a depth d below a plane has the shape factor 2π / arcosh(d / a). */
    @Test
    void theTutorialEndsWithTheHeatLossThatItsEstimatePromises() throws IOException {
        List<Summary.FieldSummary> steps = problems(Path.of("docs/tutorial.md")).stream()
                .map(problem -> solved(problem).fields().get("T"))
                .toList();
        double exact = 1.5 * 70 * 2 * Math.PI / Math.log(5 + Math.sqrt(24));
        Summary.FieldSummary last = steps.get(steps.size() - 1);
        assertThat(last.inflow().get("pipe"))
                .isCloseTo(exact, within(last.estimate().inflow().get("pipe") + 0.1));
    }
}
