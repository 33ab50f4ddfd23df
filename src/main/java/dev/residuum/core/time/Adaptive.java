package dev.residuum.core.time;

import dev.residuum.core.discretization.Discretization;
import dev.residuum.core.kernel.Archive;
import dev.residuum.core.kernel.Extent;
import dev.residuum.core.kernel.Vectors;
import dev.residuum.core.linear.Halt;
import dev.residuum.core.problem.TimeOptions.Scheme;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Advances diffusing fields by an {@link Integrator}, under error control or by given steps. Of several it takes the cheapest as it goes. */
public final class Adaptive extends FieldStepper {
    /** A given explicit step whose error is this part of the range is taken again by a scheme that is surely stable. */
    private static final double UNTRUSTED = 0.01;

    /** The first step changes a field by about this part of its range. */
    private static final double FIRST_CHANGE = 0.01;

    private static final double[] GIVEN = {};

    /** A scheme that took some steps in a row, from a time on. */
    public record Stint(Scheme scheme, double from, long steps) {}

    private final List<Integrator> schemes;
    private final SchemeSwitch choice;
    private final @Nullable RightSide rightSide;
    private final Consumer<double[]> settle;
    private final List<Stint> stints = new ArrayList<>();
    private final double[] error;
    private double[] next;
    private double end;
    private @Nullable ErrorScale watch;
    private final PiController controller = new PiController(Double.POSITIVE_INFINITY);
    private double surveyedAt = Double.NaN;
    private NavigableMap<Double, Scheme> followed = Collections.emptyNavigableMap();

    /** Why the last attempt could not be made, if it could not. */
    @Nullable
    Halt failure;

    /**
     * @param schemes with the one that is always stable last, if there are several
     * @param settle solves the equations without a rate at the start, if there is no right side to do it
     */
    public Adaptive(
            Discretization discretization,
            List<Integrator> schemes,
            @Nullable RightSide rightSide,
            Consumer<double[]> settle) {
        super(discretization);
        this.schemes = schemes;
        this.rightSide = rightSide;
        this.settle = settle;
        choice = new SchemeSwitch(schemes);
        if (rightSide != null) {
            rightSide.complete(0, u);
        }
        next = u.clone();
        error = new double[u.length];
    }

    @Override
    public int order() {
        return 2;
    }

    @Override
    public boolean limitsConvection() {
        return true;
    }

    @Override
    public void start(double duration) {
        end = duration;
        controller.restart(duration / 128);
        if (rightSide == null) {
            settle.accept(u);
            return;
        }
        rightSide.evaluate(0, u, error);
        if (!Vectors.isFinite(error)) {
            rightSide.requireFinite(0, u);
        }
        Extent[] values = ErrorScale.extents(discretization, u);
        Extent[] rates = ErrorScale.extents(discretization, error);
        controller.restart(Arrays.stream(rightSide.fields())
                .mapToDouble(f ->
                        values[f].range() > 0 ? FIRST_CHANGE * values[f].range() / rates[f].size() : duration * 1e-4)
                .filter(dt -> dt > 0)
                .reduce(duration / 128, Math::min));
    }

    @Override
    public double limit(double time) {
        survey(time, false);
        return schemes.stream().mapToDouble(Integrator::limit).max().orElseThrow();
    }

    @Override
    public boolean limitVaries() {
        return schemes.size() == 1 && rightSide != null && !rightSide.isConstant();
    }

    private void survey(double time, boolean troubled) {
        if (time != surveyedAt || troubled) {
            schemes.forEach(scheme -> scheme.survey(time, u, troubled));
            surveyedAt = time;
        }
    }

    /** Chooses the scheme for the next attempt, and gives the step that it wants. */
    double propose(double time, double longest) {
        survey(time, false);
        Integrator before = choice.present();
        double dt = choice.choose(controller.best, longest, end - time, false);
        if (!choice.present().equals(before)) {
            controller.restart(dt);
        }
        return Math.min(
                controller.wanted(choice.present().prefersSteadyStep()),
                safety() * choice.present().limit());
    }

    /** The step that accuracy allows. */
    double accurateStep() {
        return controller.best;
    }

    /** Takes a step and returns true, or leaves the state as it was. */
    boolean attempt(double time, double dt, ErrorScale scale) {
        Integrator scheme = choice.present();
        double ratio = Double.NaN;
        failure = null;
        try {

            scheme.step(time, dt, u, next, error, scale.allowed());
            ratio = scale.ratio(next, error);
            ratio = ratio > PiController.AIM / 2 && scheme.filter(next, error) ? scale.ratio(next, error) : ratio;
            if (Double.isNaN(ratio) && rightSide != null) {
                rightSide.requireFinite(time + dt, u);
            }
        } catch (Halt halt) {
            if (halt.isInterruption()) {
                throw halt;
            }
            failure = halt;
            ratio = Double.NaN;
        }
        choice.record(dt, ratio <= 1 ? dt : 0);
        if (ratio <= 1) {
            controller.accept(dt, ratio, scheme.prefersSteadyStep());
            scale.accept();
            accept(time);
            return true;
        }
        controller.reject(dt, ratio);
        survey(time, true);
        if (Double.isNaN(ratio) && schemes.size() > 1 && dt < 1e-9 * end) {
            // An explicit stage can leave the values that a formula takes, however short it is.
            choice.abandon();
            controller.restart(dt);
        }
        return false;
    }

    @Override
    public void step(double time, double dt) {
        survey(time, false);
        if (followed.isEmpty()) {
            choice.choose(dt / safety(), Double.POSITIVE_INFINITY, end - time, true);
        } else {
            choice.impose(
                    Objects.requireNonNullElse(followed.floorEntry(time + dt / 2), followed.firstEntry())
                            .getValue(),
                    dt);
        }
        choice.present().step(time, dt, u, next, error, GIVEN);
        choice.record(dt, dt);
        if (!choice.present().equals(schemes.get(schemes.size() - 1))) {
            ErrorScale scale = watch != null ? watch : new ErrorScale(discretization, UNTRUSTED, u);
            watch = scale;
            if (scale.ratio(next, error) <= 1) {
                scale.accept();
            } else {
                choice.abandon();
                survey(time, true);
                choice.present().step(time, dt, u, next, error, GIVEN);
                choice.record(dt, dt);
            }
        } else if (rightSide != null && schemes.size() == 1 && !Vectors.isFinite(next)) {
            rightSide.requireFinite(time + dt, u);
        }
        accept(time);
    }

    private void accept(double time) {
        choice.present().accept();
        Stint last = stints.isEmpty() ? null : stints.get(stints.size() - 1);
        if (last != null && last.scheme == choice.present().name()) {
            stints.set(stints.size() - 1, new Stint(last.scheme, last.from, last.steps + 1));
        } else {
            stints.add(new Stint(choice.present().name(), time, 1));
        }
        double[] old = u;
        u = next;
        next = old;
    }

    @Override
    public void jump(double before, double after) {
        super.jump(before, after);
        choice.present().reset();
        survey(after, true);
    }

    /** Has given steps taken as another run took them. */
    void follow(Pacing pace) {
        schemes.forEach(scheme -> scheme.stiffen(pace.stiffening()));
        followed = pace.schemes();
    }

    @Override
    public boolean keepsSetUps() {
        return choice.present().prefersSteadyStep();
    }

    @Override
    public void dropSetUps() {
        choice.present().dropSetUps();
    }

    @Override
    public void exchange(Archive archive) {
        archive.vector(u);
        archive.vector(next);
        surveyedAt = archive.number(surveyedAt);
        controller.exchange(archive);
        choice.exchange(archive);
        schemes.forEach(scheme -> scheme.exchange(archive));
        archive.items(
                stints,
                new Stint(Scheme.AUTO, 0, 0),
                stint -> new Stint(
                        Scheme.valueOf(archive.text(stint.scheme.name())),
                        archive.number(stint.from),
                        archive.count(stint.steps)));
        if (archive.flag(watch != null)) {
            watch = watch != null ? watch : new ErrorScale(discretization, UNTRUSTED, u);
            watch.exchange(archive);
        }
    }

    /** The schemes that have run, in turn. */
    public List<Stint> stints() {
        return List.copyOf(stints);
    }
}
