package dev.residuum.core;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.residuum.Solved;
import dev.residuum.core.plan.Limits;
import dev.residuum.core.plan.Plan;
import dev.residuum.core.plan.Planner;
import dev.residuum.core.plan.Summary;
import dev.residuum.format.ProblemReader;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;
import tools.jackson.databind.node.ObjectNode;

class ExamplesTest {
    /** For examples without an exact solution: the field, and the bounds on its largest value. */
    private static final Map<String, double[]> PEAKS = Map.of(
            "duct",
            new double[] {0.2946, 0.2947},
            "bratu",
            new double[] {0.7970, 0.7972},
            "smith-hutton",
            new double[] {1.999, 2.0001},
            "gray-scott",
            new double[] {0.25, 0.5},
            "burgers-shock",
            new double[] {1, 1.5},
            "clamped-plate",
            new double[] {0.001265, 0.001267},
            "spinodal",
            new double[] {0.95, 1.05},
            "chemotaxis",
            new double[] {0.6, 1},
            "two-materials",
            new double[] {0.999, 1.0001});

    /** These take long at their own size, and run here with a third of the points. */
    private static final Set<String> THINNED = Set.of("four-shocks", "island-run-up", "fjord-tsunami");

    static Stream<Path> examples() throws IOException {
        try (Stream<Path> files = Files.list(Path.of("src/main/resources/examples"))) {
            return files.sorted().toList().stream();
        }
    }

    @ParameterizedTest
    @MethodSource("examples")
    void everyExampleSolves(Path file) throws IOException {
        JsonNode example = JsonMapper.shared().readTree(Files.readString(file));
        if (THINNED.contains(example.get("id").asString())) {
            example.at("/problem/grid")
                    .findParents("points")
                    .forEach(axis ->
                            ((ObjectNode) axis).put("points", axis.get("points").asInt() / 3));
        }
        Solved solved = new Solved(
                Planner.plan(ProblemReader.read(example.get("problem").toString()), Limits.ofThisMachine()));
        Summary.FieldSummary field = solved.field();
        assertThat(solved.summary.reason()).as(solved.summary.message()).isIn("converged", "round-off", "end-time");
        assertThat(field.max()).isGreaterThan(field.min());
        if (field.error() != null) {
            assertThat(field.error().max()).isLessThan(5e-3 * (field.max() - field.min()));
        }
        double[] peak = PEAKS.get(example.get("id").asString());
        if (peak != null) {
            assertThat(field.max()).isBetween(peak[0], peak[1]);
        }
        if (example.get("id").asString().equals("cooled-plate")) {
            assertThat(solved.u()[40 * 121 + 120]).isCloseTo(18.25, within(0.01));
        }
        if (example.get("id").asString().equals("heated-bar")) {
            assertThat(solved.gauges.get(solved.gauges.size() - 1)[0]).isCloseTo(36.6, within(0.1));
        }
        if (example.get("id").asString().equals("driven-cavity")) {
            assertThat(field.min()).isCloseTo(-0.1189, within(0.004));
        }
        if (example.get("id").asString().equals("melting")) {
            // Neumann's front is at 2λ√(αt), where λ exp(λ²) erf λ = St/√π: λ = 0.341 for St = 0.2515.
            assertThat(solved.summary.fields().get("melted").integral())
                    .isCloseTo(2 * 0.341 * Math.sqrt(0.6 / 4.2e6 * 3600), within(1e-4));
        }
        if (example.get("id").asString().equals("capacitor")) {
            assertThat(field.inflow().get("core"))
                    .isCloseTo(2 * Math.PI * 2.25 * 8.8541878e-12 / Math.log(2 + Math.sqrt(3)), within(1e-13));
        }
        if (example.get("id").asString().equals("heat-sink")) {
            assertThat(field.inflow().get("first")
                            + field.inflow().get("second")
                            + field.inflow().get("third"))
                    .isCloseTo(-8000, within(0.01));
        }
        if (example.get("id").asString().equals("shock-tube")) {
            assertThat(solved.values("pressure")[270]).isCloseTo(0.30313, within(3e-4));
        }
        if (example.get("id").asString().equals("l-membrane")) {
            assertThat(solved.summary.eigenvalues().get(0)).isCloseTo(9.6397, within(0.01));
        }
        assertThat(Path.of(
                        "src/main/resources/static/gallery", example.get("id").asString() + ".png"))
                .exists();
        if (example.get("id").asString().equals("radiation")) {
            assertThat(field.min()).isCloseTo(927, within(0.05));
        }
    }

    /** A source that is an eigenvector would let any Krylov method win a race in one iteration. */
    @ParameterizedTest
    @MethodSource("examples")
    void noSteadyExampleIsSolvedByAccident(Path file) throws IOException {
        ObjectNode problem = (ObjectNode)
                JsonMapper.shared().readTree(Files.readString(file)).get("problem");
        if (problem.has("grid") && !problem.has("time") && !problem.has("modes") && !problem.has("accuracy")) {
            problem.putObject("solver")
                    .put("method", "gmres")
                    .put("preconditioner", "none")
                    .put("maxIterations", 4);
            Plan plan = Planner.plan(ProblemReader.read(problem.toString()), Limits.ofThisMachine());
            assertThat(plan.nonlinearMethod() != null
                            || new Solved(plan).summary.reason().equals("max-iterations"))
                    .isTrue();
        }
    }
}
