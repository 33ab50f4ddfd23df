package dev.residuum.core.time.laws;

import dev.residuum.core.discretization.Volumes;
import dev.residuum.core.grid.Domain;
import dev.residuum.core.kernel.Archive;
import dev.residuum.core.linear.Halt;
import dev.residuum.core.linear.Reason;
import dev.residuum.core.problem.Observer;
import dev.residuum.core.problem.TimeOptions;
import dev.residuum.core.problem.TimeOptions.Scheme;
import dev.residuum.core.time.Stepper;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Steps a {@link Law} by convex combinations of Euler steps of half the length (Spiteri and Ruuth, 2002), which keep every
 * bound that an Euler step keeps. A stage that leaves a cell inadmissible is taken again with first-order fluxes around that
 * cell, as in MOOD (Clain, Diot and Loubère, 2011), and if that does not mend it the step is halved.
 */
class SspRungeKutta implements Stepper {
    private static final int MOST_REPAIRS = 4;
    private static final int MOST_HALVINGS = 12;
    /** Speeds that grow to this Courant number within a step have it halved. */
    private static final double MOST_COURANT = 1.25;

    private static final int STEPS_BETWEEN_INSPECTIONS = 64;

    /** The parts of the step at which a stage starts and ends, and the weight of the step's start in its result. */
    private record Stage(double from, double to, double blend) {}

    private static final List<Stage> FIRST_ORDER = List.of(new Stage(0, 0.5, 0), new Stage(0.5, 1, 0));
    private static final List<Stage> SECOND_ORDER =
            List.of(new Stage(0, 0.5, 0), new Stage(0.5, 1, 0), new Stage(1, 1, 1.0 / 3));
    private static final List<Stage> THIRD_ORDER =
            List.of(new Stage(0, 0.5, 0), new Stage(0.5, 1, 0), new Stage(1, 0.5, 2.0 / 3), new Stage(0.5, 1, 0));

    private final Law law;
    private final Cells cells;
    private final FiniteVolumes volumes;
    private final List<Stage> stages;
    private final boolean allowUnstable;
    /** The present level, and two for the stages. */
    private final FiniteVolumes.Level[] levels = new FiniteVolumes.Level[3];

    private double rate;
    private int fault;
    private long steps;

    SspRungeKutta(Law law, Scheme scheme, TimeOptions options) {
        this.law = law;
        cells = law.cells();
        volumes = new FiniteVolumes(law);
        stages = scheme == Scheme.UPWIND ? FIRST_ORDER : scheme == Scheme.WENO5 ? THIRD_ORDER : SECOND_ORDER;
        allowUnstable = options.allowUnstable();
        levels[0] = volumes.level(law.initial(), null);
        for (int spare = 1; spare < levels.length; spare++) {
            levels[spare] = volumes.level(new double[state().length], levels[0]);
        }
        settle(0);
        law.inspect(0, state());
    }

    private void settle(double time) {
        rate = volumes.complete(time, levels[0]);
        if (!Double.isFinite(rate)) {
            fault = volumes.faults(levels[0]).findFirst().orElse(0);
            throw inadmissible(time == 0 ? Reason.INVALID : Reason.DIVERGED, time == 0 ? "The start" : "The state");
        }
    }

    private Halt inadmissible(Reason reason, String subject) {
        return new Halt(
                reason, subject + " at " + cells.grid.describe(cells.grid.point(fault)) + " " + law.inadmissible());
    }

    @Override
    public double limit(double time) {
        return 1 / rate;
    }

    @Override
    public boolean limitVaries() {
        return volumes.surveyVaries();
    }

    @Override
    public double safety() {
        return 0.8;
    }

    @Override
    public int fewestSteps() {
        return 100;
    }

    @Override
    public void step(double time, double dt) {
        advance(time, dt, allowUnstable ? 0 : MOST_HALVINGS);
        if (++steps % STEPS_BETWEEN_INSPECTIONS == 0 && limitVaries()) {
            law.inspect(time + dt, state());
        }
    }

    private void advance(double time, double dt, int halvings) {
        if (attempt(time, dt, halvings > 0 ? MOST_COURANT / dt : Double.MAX_VALUE)) {
            return;
        }
        if (halvings == 0) {
            throw inadmissible(Reason.DIVERGED, "Even with fluxes of first order, the state");
        }
        advance(time, dt / 2, halvings - 1);
        advance(time + dt / 2, dt / 2, halvings - 1);
    }

    private boolean attempt(double time, double dt, double mostRate) {
        int from = 0;
        double reached = rate;
        for (Stage stage : stages) {
            int to = from == 1 ? 2 : 1;
            reached = take(stage, time, dt, levels[from], levels[to]);
            if (!(reached <= mostRate)) {
                return false;
            }
            from = to;
        }
        Collections.swap(Arrays.asList(levels), 0, from);
        rate = reached;
        return true;
    }

    private double take(Stage stage, double time, double dt, FiniteVolumes.Level from, FiniteVolumes.Level to) {
        double[] trust = null;
        for (int repair = 0; ; repair++) {
            volumes.stage(time + stage.from * dt, dt / 2, from, stage.blend, state(), trust, to.state());
            double reached = volumes.complete(time + stage.to * dt, to);
            if (Double.isFinite(reached)) {
                return reached;
            }
            if (trust == null) {
                trust = new double[cells.shape.nodes()];
                Arrays.fill(trust, 1);
            }
            boolean anyNew = false;
            for (int node : volumes.faults(to).toArray()) {
                anyNew |= trust[node] > 0;
                trust[node] = 0;
                fault = node;
            }
            if (!anyNew || repair == MOST_REPAIRS) {
                return reached;
            }
        }
    }

    @Override
    public void jump(double before, double after) {
        settle(after);
    }

    @Override
    public final double[] state() {
        return levels[0].state();
    }

    /** What the law keeps of the present state. */
    final double[] survey() {
        return levels[0].survey();
    }

    @Override
    public double value(int field, int node) {
        return domain().outside().get(node) ? Double.NaN : law.shown(field, node, state(), survey());
    }

    private double[] shown(int field) {
        double[] values = new double[cells.shape.nodes()];
        Arrays.setAll(values, node -> law.shown(field, node, state(), survey()));
        return values;
    }

    /** Values at all nodes as a field of the result. */
    final Observer.Output output(String name, double[] values) {
        domain().outside().stream().forEach(node -> values[node] = Double.NaN);
        return new Observer.Output(name, values, 0, values.length);
    }

    @Override
    public List<Observer.Output> outputs() {
        return IntStream.range(0, law.names().size())
                .mapToObj(field -> output(law.names().get(field), shown(field)))
                .toList();
    }

    @Override
    public List<Double> integrals() {
        Volumes weights = new Volumes(cells.cut);
        return IntStream.range(0, law.names().size())
                .mapToObj(field -> weights.integral(shown(field), 0))
                .toList();
    }

    @Override
    public Domain domain() {
        return cells.cut.domain();
    }

    @Override
    public long unknowns() {
        return (long) law.count() * (cells.shape.nodes() - cells.absent.cardinality());
    }

    @Override
    public void exchange(Archive archive) {
        archive.vector(state());
        archive.vector(survey());
        rate = archive.number(rate);
        steps = archive.count(steps);
    }
}
