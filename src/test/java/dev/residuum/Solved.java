package dev.residuum;

import dev.residuum.core.plan.Plan;
import dev.residuum.core.plan.Summary;
import dev.residuum.core.problem.Observer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** All that a run gave out. */
public final class Solved implements Observer {
    public final List<Double> times = new ArrayList<>();
    public final List<Double> stepTimes = new ArrayList<>();
    public final List<Double> outerResiduals = new ArrayList<>();
    public final List<double[]> gauges = new ArrayList<>();
    public final List<Map<String, double[]>> snapshots = new ArrayList<>();
    public final Summary summary;

    public Solved(Plan plan) {
        summary = plan.run(this, () -> {});
    }

    @Override
    public void nonlinearIteration(double residual) {
        outerResiduals.add(residual);
    }

    @Override
    public void step(long step, double time) {
        stepTimes.add(time);
    }

    @Override
    public void gauges(double time, double[] values) {
        gauges.add(values.clone());
    }

    @Override
    public void snapshot(double time, List<Output> fields) {
        Map<String, double[]> copy = new LinkedHashMap<>();
        fields.forEach(field -> copy.put(
                field.name(), Arrays.copyOfRange(field.values(), field.start(), field.start() + field.length())));
        times.add(time);
        snapshots.add(copy);
    }

    public double[] values(String field) {
        return snapshots.get(snapshots.size() - 1).get(field);
    }

    /** The first field at the end. */
    public double[] u() {
        return values(summary.fields().keySet().iterator().next());
    }

    public Summary.FieldSummary field() {
        return summary.fields().values().iterator().next();
    }

    public double error() {
        return field().error().max();
    }

    public long iterations() {
        return summary.iterations();
    }
}
