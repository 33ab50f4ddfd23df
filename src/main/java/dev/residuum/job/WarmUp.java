package dev.residuum.job;

import dev.residuum.core.plan.Plan;
import dev.residuum.core.problem.InvalidProblemException;
import dev.residuum.core.problem.Observer;
import java.util.stream.Collectors;
import org.slf4j.LoggerFactory;
import org.springframework.boot.ApplicationArguments;
import org.springframework.boot.ApplicationRunner;
import org.springframework.stereotype.Component;

/**
 * Solves a few problems before the service calls itself ready. Until they are compiled, vector kernels are a hundred
 * times slower, which would fall on the first large job. Nothing is stored or counted.
 */
@Component
class WarmUp implements ApplicationRunner {
    private static final int ROUNDS = 3;

    private final Plans plans;
    private final Settings settings;

    WarmUp(Plans plans, Settings settings) {
        this.plans = plans;
        this.settings = settings;
    }

    @Override
    public void run(ApplicationArguments arguments) {
        for (int round = 0; round < ROUNDS && settings.warmUp() && settings.role() != Settings.Duty.API; round++) {
            solve("xy", round == 0 ? 257 : 1025, "1", "fmg");
            solve("xy", 513, "1", "fft");
            solve("xy", 400, "1+x*y", "fmg");
            solve("xyz", 65, "1", "fmg");
            solve("xyz", 65, "1", "fft");
            solve("xyz", 49, "1+x*y", "multigrid");
        }
    }

    private void solve(String axes, int points, String diffusivity, String method) {
        String grid = axes.chars()
                .mapToObj(axis -> "\"%c\": {\"from\": 0, \"to\": 1, \"points\": %s}".formatted(axis, points))
                .collect(Collectors.joining(", "));
        String problem = """
        {"grid": {%s},
         "equation": {"type": "diffusion", "diffusivity": "%s", "source": "2-3/(1+(x-y)^2)"},
         "boundary": {"default": {"type": "dirichlet", "value": 0}},
         "solver": {"method": "%s"}}
        """.formatted(grid, diffusivity, method);
        try {
            Plan plan = plans.plan("", plans.parse(problem));
            // Real jobs may be running already, and have first call on the heap.
            if (plan.memoryBytes() <= settings.quickBytes() / 2) {
                plan.run(new Observer() {}, () -> {});
            }
        } catch (InvalidProblemException pastALimit) {
            LoggerFactory.getLogger(WarmUp.class).debug("A warm-up problem is past this node's limits", pastALimit);
        }
    }
}
