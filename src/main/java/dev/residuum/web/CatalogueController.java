package dev.residuum.web;

import dev.residuum.core.formula.MathMl;
import dev.residuum.core.formula.Names;
import dev.residuum.core.plan.Catalogue;
import dev.residuum.core.plan.Need;
import dev.residuum.core.plan.Plan;
import dev.residuum.core.problem.Equation;
import dev.residuum.core.problem.NonlinearOptions;
import dev.residuum.core.problem.SolverOptions.PreconditionerName;
import dev.residuum.core.problem.TimeOptions;
import dev.residuum.job.Plans;
import dev.residuum.job.Refusal;
import io.swagger.v3.oas.annotations.Operation;
import io.swagger.v3.oas.annotations.media.Schema;
import jakarta.servlet.http.HttpServletRequest;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.springframework.core.io.Resource;
import org.springframework.core.io.support.PathMatchingResourcePatternResolver;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RestController;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** Says what the service offers, and what it would do with a problem. */
@RestController
@RequestMapping("/api/v1")
class CatalogueController {
    /** A linear method. */
    @Schema(name = "Method")
    record MethodView(String name, String family, String description, List<String> needs, List<String> options) {}

    /** All that can be chosen by name. */
    record Methods(
            List<MethodView> items,
            List<String> preconditioners,
            List<String> nonlinearMethods,
            Map<String, List<String>> schemes) {}

    /** A worked problem. */
    record Example(
            String id,
            String title,
            String topic,
            String description,
            @Schema(ref = "#/components/schemas/Problem") JsonNode problem) {}

    /** The worked problems, simplest first. */
    record Examples(List<Example> items) {}

    /**
     * What would run, why, and in how much memory.
     *
     * @param quick whether it takes a few seconds at most
     * @param methods for a problem that is one linear solve, the methods that take it
     */
    @Schema(name = "Plan")
    record PlanView(
            String method,
            @Nullable String preconditioner,
            @Nullable String nonlinearMethod,
            @Nullable String scheme,
            String why,
            long nodes,
            long memoryBytes,
            @Nullable Double step,
            List<String> warnings,
            String understood,
            String mathml,
            boolean quick,
            List<String> methods) {}

    private final Plans plans;
    private final Bodies bodies;
    private final List<Example> examples = new ArrayList<>();

    CatalogueController(Plans plans, Bodies bodies, JsonMapper json) throws IOException {
        this.plans = plans;
        this.bodies = bodies;
        Resource[] files = new PathMatchingResourcePatternResolver().getResources("classpath:examples/*.json");
        Arrays.sort(files, Comparator.comparing(file -> String.valueOf(file.getFilename())));
        for (Resource file : files) {
            examples.add(json.readValue(file.getContentAsByteArray(), Example.class));
        }
    }

    static List<String> names(Collection<? extends Enum<?>> values) {
        return values.stream().map(Names::of).toList();
    }

    @Operation(summary = "Check a problem and say what would run, without solving it")
    @PostMapping("/plans")
    PlanView planProblem(HttpServletRequest request) throws IOException {
        Plan plan = bodies.json(request, problem -> plans.plan(Access.owner(), problem));
        return new PlanView(
                plan.method(),
                plan.preconditioner(),
                plan.nonlinearMethod(),
                plan.scheme(),
                plan.why(),
                plan.nodes(),
                plan.memoryBytes(),
                plan.step(),
                plan.warnings(),
                plan.problem().reading().understood(),
                MathMl.of(plan.problem().reading().equations()),
                plans.isQuick(plan),
                Catalogue.suitable(plan));
    }

    @Operation(summary = "List the methods")
    @GetMapping("/methods")
    Methods listMethods() {
        Map<String, List<String>> schemes = new LinkedHashMap<>();
        Arrays.stream(Equation.Type.values())
                .filter(type -> type != Equation.Type.POISSON && type != Equation.Type.LINEAR_SYSTEM)
                .forEach(type -> schemes.put(Names.of(type), names(TimeOptions.Scheme.of(type))));
        return new Methods(
                Catalogue.methods().stream()
                        .map(method -> new MethodView(
                                Names.of(method.name()),
                                Names.of(method.family()),
                                method.description(),
                                method.needs().stream().map(Need::description).toList(),
                                method.options()))
                        .toList(),
                names(EnumSet.allOf(PreconditionerName.class)),
                names(EnumSet.allOf(NonlinearOptions.Strategy.class)),
                schemes);
    }

    @Operation(summary = "List worked problems")
    @GetMapping("/examples")
    Examples listExamples() {
        return new Examples(examples);
    }

    @Operation(summary = "Get one worked problem, ready to submit")
    @GetMapping("/examples/{id}")
    JsonNode getExample(@PathVariable String id) {
        return examples.stream()
                .filter(example -> example.id.equals(id))
                .findFirst()
                .map(Example::problem)
                .orElseThrow(() -> new Refusal(
                        Refusal.Kind.NOT_FOUND,
                        "There is no example '" + Names.shorten(id) + "'. "
                                + Names.suggest(
                                        id, examples.stream().map(Example::id).toList())));
    }
}
