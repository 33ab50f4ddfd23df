package dev.residuum.core.time;

import dev.residuum.core.grid.Domain;
import dev.residuum.core.grid.Shape;
import dev.residuum.core.kernel.Archive;
import dev.residuum.core.problem.Observer;
import java.util.List;
import java.util.OptionalDouble;

/** A stepper on a grid with a {@link Padding}, seen without it. */
record Cropped(Stepper padded, Domain domain, List<Integer> before) implements Stepper {
    private int outer(int node) {
        Shape shape = domain.grid().shape();
        Shape whole = padded.domain().grid().shape();
        int outer = 0;
        for (int axis = 0; axis < 3; axis++) {
            outer += (shape.index(node, axis) + before.get(axis)) * whole.stride(axis);
        }
        return outer;
    }

    @Override
    public double value(int field, int node) {
        return padded.value(field, outer(node));
    }

    @Override
    public List<Observer.Output> outputs() {
        Shape shape = domain.grid().shape();
        return padded.outputs().stream()
                .map(output -> {
                    double[] values = new double[shape.nodes()];
                    for (int node = 0; node < values.length; node += shape.nx()) {
                        System.arraycopy(output.values(), output.start() + outer(node), values, node, shape.nx());
                    }
                    return new Observer.Output(output.name(), values, 0, values.length);
                })
                .toList();
    }

    @Override
    public double limit(double time) {
        return padded.limit(time);
    }

    @Override
    public boolean limitVaries() {
        return padded.limitVaries();
    }

    @Override
    public double safety() {
        return padded.safety();
    }

    @Override
    public int fewestSteps() {
        return padded.fewestSteps();
    }

    @Override
    public double accurateStep(double time, double duration) {
        return padded.accurateStep(time, duration);
    }

    @Override
    public void start(double duration) {
        padded.start(duration);
    }

    @Override
    public void step(double time, double dt) {
        padded.step(time, dt);
    }

    @Override
    public void jump(double earlier, double later) {
        padded.jump(earlier, later);
    }

    @Override
    public double[] state() {
        return padded.state();
    }

    @Override
    public long unknowns() {
        return padded.unknowns();
    }

    @Override
    public OptionalDouble runUp() {
        return padded.runUp();
    }

    @Override
    public List<String> judge(double time) {
        return padded.judge(time);
    }

    @Override
    public void exchange(Archive archive) {
        padded.exchange(archive);
    }
}
