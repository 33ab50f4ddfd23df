package dev.residuum.core;

import static dev.residuum.Problems.*;
import static dev.residuum.Problems.ZERO;
import static dev.residuum.Problems.box;
import static dev.residuum.Problems.diffusion;
import static dev.residuum.Problems.discretized;
import static dev.residuum.Problems.equation;
import static dev.residuum.Problems.plan;
import static dev.residuum.Problems.shaped;
import static dev.residuum.Problems.solver;
import static dev.residuum.Problems.time;
import static org.assertj.core.api.Assertions.assertThat;

import dev.residuum.core.formula.Names;
import dev.residuum.core.plan.Catalogue;
import dev.residuum.core.plan.Plan;
import dev.residuum.core.plan.Summary;
import dev.residuum.core.problem.Equation;
import dev.residuum.core.problem.Observer;
import dev.residuum.core.problem.Observer.Output;
import dev.residuum.core.problem.SolverOptions.PreconditionerName;
import dev.residuum.core.problem.TimeOptions;
import java.lang.management.ManagementFactory;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Holds each estimate against the heap that is live, after a collection, while the run is at work. */
class MemoryEstimateTest {
    private static final String VARIABLE = diffusion("'source':1,'diffusivity':'1+x*y'");

    static Stream<String> runs() {
        // A vector of this grid just fills a region of the collector, which would otherwise add its rounding.
        String square = box(2, 361);
        Stream<String> methods = Catalogue.methods().stream().map(method -> {
            String name = Names.of(method.name());
            boolean separable = name.equals("fft") || name.equals("thomas") || name.equals("cyclic-reduction");
            return String.join(
                    ",",
                    solver("'method':'" + name + "','maxIterations':35"),
                    name.equals("thomas") ? box(1, 130_000) : name.equals("banded-lu") ? box(2, 121) : square,
                    separable ? diffusion("'source':1") : VARIABLE,
                    ZERO);
        });
        Stream<String> preconditioners = Arrays.stream(PreconditionerName.values())
                .map(name -> String.join(
                        ",",
                        solver("'method':'cg','maxIterations':3,'preconditioner':'" + Names.of(name) + "'"),
                        square,
                        VARIABLE,
                        ZERO));
        Stream<String> nonlinear = Stream.of("newton", "picard", "pseudo-transient", "fas", "nonlinear-sor")
                .map(name -> String.join(
                        ",",
                        solver("'nonlinear':{'maxIterations':2,'method':'" + name + "'}"),
                        square,
                        diffusion("'source':1,'diffusivity':'1+u'"),
                        ZERO));
        Stream<String> marching = Stream.of(
                        Equation.Type.DIFFUSION,
                        Equation.Type.CONSERVATION_LAW,
                        Equation.Type.WAVE,
                        Equation.Type.SHALLOW_WATER)
                .flatMap(type -> TimeOptions.Scheme.of(type).stream()
                        .skip(1)
                        .map(scheme -> String.join(
                                ",",
                                time("'end':1e-6,'step':5e-7,'scheme':'" + Names.of(scheme) + "'"),
                                square,
                                ZERO,
                                "'initial':'x'",
                                switch (type) {
                                    case DIFFUSION -> VARIABLE;
                                    case CONSERVATION_LAW ->
                                        equation("conservation-law", "'flux':['u','u'],'diffusivity':'0.1+x*y/9'");
                                    case WAVE -> equation("wave", "'speed':'1+x*y'");
                                    default ->
                                        equation(
                                                "shallow-water",
                                                "'depth':'1+x*y','nonlinear':"
                                                        + (scheme != TimeOptions.Scheme.STAGGERED));
                                })));
        String plate = "'equation':'lap(lap(u)) = 1','boundary':{'default':['u = 0','dn(u) = 0']}";
        Stream<String> others = Stream.of(
                box(2, 255) + "," + plate,
                box(3, 40) + "," + plate,
                String.join(
                        ",",
                        box(2, 255),
                        "'equation':'c_t = lap(c^3 - c - lap(c))','boundary':{'default':{'type':'wall'}},'initial':'x*y'",
                        time("'end':1e-6,'step':1e-6")),
                String.join(",", shaped(361, "x^2+y^2<1"), VARIABLE.replace("1+x*y", "3+x*y"), ZERO),
                String.join(",", box(3, 50), diffusion("'source':1,'diffusivity':'1+99*(x*y<z)'"), ZERO),
                String.join(",", box(3, 50), diffusion("'source':1,'velocity':['y','z','x']"), ZERO),
                String.join(",", square, VARIABLE, ZERO, discretized("'method':'finite-element','degree':2")),
                String.join(",", box(3, 25), VARIABLE, ZERO, solver("'method':'lu'")),
                String.join(",", box(3, 50), VARIABLE, ZERO, solver("'method':'amg'")),
                String.join(",", shaped(361, "x^2+y^2<1"), "'equation':'-u_xx - 5*u_yy + u = x'", CLOSED),
                String.join(
                        ",",
                        box(3, 30),
                        diffusion("'source':1,'velocity':['y','z','x']"),
                        ZERO,
                        solver("'method':'lu'")),
                String.join(",", square, diffusion("'source':1,'diffusivity':'if(random(1)>0.6,300,1)'"), ZERO),
                String.join(",", square, diffusion("'source':1,'diffusivity':'1+0.99*sin(400*x*y)'"), ZERO),
                String.join(",", square, VARIABLE, ZERO, "'initial':'x*(1-x)*y*(1-y)'", time("'end':1e-3")));
        return Stream.of(methods, preconditioners, nonlinear, marching, others).flatMap(runs -> runs);
    }

    private static long liveBytes() {
        ManagementFactory.getMemoryMXBean().gc();
        return ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed();
    }

    @ParameterizedTest
    @MethodSource("runs")
    void theEstimateCoversWhatIsUsed(String problem) {
        Plan plan = plan(problem);
        // A helper thread may hold on to the last run for a moment.
        long before = Math.min(liveBytes(), liveBytes());
        long[] used = {0, 0};
        Runnable measure = () -> {
            if (++used[1] == 1 || used[1] == 31) {
                used[0] = Math.max(used[0], liveBytes() - before);
            }
        };
        Summary summary = plan.run(
                new Observer() {
                    @Override
                    public void iteration(double residual) {
                        measure.run();
                    }

                    @Override
                    public void nonlinearIteration(double residual) {
                        measure.run();
                    }

                    @Override
                    public void snapshot(double time, List<Output> fields) {
                        used[0] = Math.max(used[0], liveBytes() - before);
                    }
                },
                () -> {});
        assertThat(summary.reason()).as(summary.message()).isIn("converged", "round-off", "end-time", "max-iterations");
        assertThat(used[0]).as("a vector at least was measured").isGreaterThan(4 * plan.nodes());
        assertThat(plan.memoryBytes()).isGreaterThan(used[0]);
    }
}
