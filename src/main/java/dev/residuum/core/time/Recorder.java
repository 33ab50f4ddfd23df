package dev.residuum.core.time;

import static java.util.Objects.requireNonNull;

import dev.residuum.core.discretization.Derived;
import dev.residuum.core.grid.Grid;
import dev.residuum.core.kernel.Vectors;
import dev.residuum.core.problem.Observer;
import dev.residuum.core.problem.Problem;
import dev.residuum.core.problem.TimeOptions;
import java.util.List;
import java.util.Optional;

/** Gives out what a run in time keeps: its gauges at every step, and its snapshots. */
final class Recorder {
    private final Stepper stepper;
    private final Observer observer;
    private final List<TimeOptions.Gauge> gauges;
    private final Derived derived;
    private final int advanced;
    private final int recorded;
    private final double[] readings;
    private double kept = -1;

    Recorder(Problem problem, Stepper stepper, Observer observer) {
        this.stepper = stepper;
        this.observer = observer;
        gauges = requireNonNull(problem.time()).gauges();
        derived = new Derived(problem.grid(), problem.outputs());
        advanced = problem.equation().names().size();
        recorded = problem.names().size();
        readings = new double[gauges.size() * recorded];
    }

    /** Whether the state after every single step is needed. */
    boolean hasGauges() {
        return readings.length > 0;
    }

    /** Reads the gauges, and lets the observer look at the state. */
    void readGauges(double time) {
        Grid grid = stepper.domain().grid();
        Observer.Fields fields = (field, node) -> field < advanced
                ? stepper.value(field, node)
                : derived.at(field - advanced, stepper::value, node, time);
        for (int at = 0; at < readings.length; at++) {
            int field = at % recorded;
            readings[at] = grid.interpolate(
                    node -> fields.at(field, node), gauges.get(at / recorded).point());
        }
        if (hasGauges()) {
            observer.gauges(time, readings);
        }
        observer.glimpse(time, grid, fields);
    }

    /** The present state, if it is finite. It is given out too, unless it has been. */
    Optional<List<Observer.Output>> keep(double time) {
        Optional<List<Observer.Output>> outputs = Vectors.isFinite(stepper.state())
                ? Optional.of(derived.after(stepper.outputs(), time))
                : Optional.empty();
        if (outputs.isPresent() && kept < time) {
            observer.snapshot(time, outputs.get());
        }
        kept = time;
        return outputs;
    }
}
