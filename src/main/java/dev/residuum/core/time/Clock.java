package dev.residuum.core.time;

import static java.util.Objects.requireNonNull;

import dev.residuum.core.formula.Names;
import dev.residuum.core.kernel.Archive;
import dev.residuum.core.kernel.Checkpoint;
import dev.residuum.core.kernel.Vectors;
import dev.residuum.core.linear.Halt;
import dev.residuum.core.linear.Outcome;
import dev.residuum.core.linear.Reason;
import dev.residuum.core.problem.Observer;
import dev.residuum.core.problem.Problem;
import dev.residuum.core.problem.TimeOptions;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Advances a stepper to the end. The way to each snapshot is cut into equal steps, so that steps land on it exactly and
 * none is a sliver.
 */
public final class Clock {
    private static final double ROUNDING = 1e-9;
    /** Looking at the whole state costs as much as an explicit step, so it is done once in so many. */
    private static final int STEPS_BETWEEN_LOOKS = 16;

    /** The steps of a leap. More would outgrow a core's cache. */
    private static final int LEAP = 6;
    /** A leap cannot be interrupted, so on more values than this it would delay a cancellation. */
    private static final int LARGEST_LEAPING = 50_000_000;

    /** A scheme without error control takes so many steps across each straight piece of a formula. */
    private static final int STEPS_PER_PIECE = 8;
    /** A given step is far too long at this many times the accurate one, which gives 25 times the error. */
    private static final int FAR_TOO_LONG = 5;

    /** A scheme that is exact at any step still takes so many, if gauges are to show the way. */
    private static final int GAUGED_STEPS = 50;

    /** A scheme with set-ups rests after so many steps at least and at most, and so many steps times unknowns, which repays making them anew. */
    private static final int SHORTEST_SPELL = 32;

    private static final int LONGEST_SPELL = 256;
    private static final double LEAST_WORK = 1e6;

    private final Stepper stepper;
    private final TimeFeatures features;
    private final @Nullable Subdivision subdivision;
    private final TimeOptions options;
    private final Observer observer;
    private final double longest;
    private final Landings landings;
    private final long mostSteps;
    private final Recorder recorder;
    private final BlowUp blowUp;
    private double time;
    private double dt;
    private double limit = Double.NaN;
    private double accurate = Double.POSITIVE_INFINITY;
    private double leastAccurate = Double.POSITIVE_INFINITY;
    private Runnable afterStep = () -> {};
    private @Nullable Supplier<double[]> foresight;
    private long steps;
    private @Nullable Pacing pace;
    private Runnable atRest = () -> {};
    private long restedAt;
    /** Under error control: what the error is measured against, and for a scheme without an estimate, the control itself. */
    private @Nullable ErrorScale errorScale;

    private @Nullable StepDoubling doubling;
    private boolean resumed;

    public Clock(Problem problem, Stepper stepper, long mostSteps, Observer observer) {
        this.stepper = stepper;
        this.options = requireNonNull(problem.time());
        this.observer = observer;
        this.mostSteps = mostSteps;
        longest = problem.usesTime() ? options.end() / TimeFeatures.FEWEST_STEPS : options.end();

        features = new TimeFeatures(problem, options.end());
        boolean limitedByUser = problem.solver().nonlinear().maxIterations() != null;
        subdivision = options.step() != null
                        && problem.usesUnknowns()
                        && !limitedByUser
                        && stepper instanceof FieldStepper fields
                        && fields.order() > 0
                ? new Subdivision(fields)
                : null;
        landings = new Landings(options, features);
        recorder = new Recorder(problem, stepper, observer);
        blowUp = new BlowUp(stepper);
    }

    public double time() {
        return time;
    }

    /** What was wrong with the step, if the user allowed an unstable one. */
    public @Nullable String instability() {
        return blowUp.instability;
    }

    /** Has something look at the state after each step. */
    public void afterStep(Runnable look) {
        Runnable earlier = afterStep;
        afterStep = () -> {
            earlier.run();
            look.run();
        };
    }

    /** Tells how to find out roughly what range each field will reach. */
    public void foresight(Supplier<double[]> ranges) {
        foresight = ranges;
    }

    /** Takes the step that a function gives for each time, as far as it is stable, in place of choosing one. */
    public void pace(@Nullable Pacing steps) {
        pace = steps;
        if (steps != null && stepper instanceof Adaptive adaptive) {
            adaptive.follow(steps);
        }
    }

    /** Has something done between steps, wherever {@link #exchange} would save all that the rest of the run depends on. */
    public void atRest(Runnable action) {
        atRest = action;
    }

    /** Set-ups are dropped at steps that their count alone decides, so that a run which goes on from one repeats the undisturbed run. */
    private void rest() {
        long spell = steps - restedAt;
        if (spell == 0) {
            return;
        }
        if (stepper.keepsSetUps()) {
            if (spell < Math.max(SHORTEST_SPELL, Math.min(LONGEST_SPELL, steps / 16))
                    || spell * (stepper.state().length + 2000.0) < LEAST_WORK) {
                return;
            }
            stepper.dropSetUps();
        }
        restedAt = steps;
        atRest.run();
    }

    /** Saves the clock's state, or restores it before {@link #run}. */
    public void exchange(Archive archive) {
        if (archive.isRead()) {
            resumed = true;
            prepareControl();
        }
        time = archive.number(time);
        dt = archive.number(dt);
        limit = archive.number(limit);
        accurate = archive.number(accurate);
        leastAccurate = archive.number(leastAccurate);
        steps = archive.count(steps);
        restedAt = steps;
        blowUp.exchange(archive);
        if (subdivision != null) {
            subdivision.count = archive.count(subdivision.count);
        }
        if (errorScale != null) {
            errorScale.exchange(archive);
        }
        if (doubling != null) {
            doubling.wanted = archive.number(doubling.wanted);
        }
    }

    /** How many given steps had to be taken in parts. */
    public long subdivided() {
        return subdivision == null ? 0 : subdivision.count;
    }

    /** What the steps so far may have missed. */
    public List<String> warnings() {
        Double given = options.step();
        List<String> warnings = new ArrayList<>(features.warnings(given));
        if (given != null && given > FAR_TOO_LONG * leastAccurate) {
            warnings.add("The step of " + Names.number(given, 3) + " is far too long to follow the source. Use about "
                    + Names.number(leastAccurate, 2) + ", or leave time.step out.");
        }
        return warnings;
    }

    /** Says that a step is past a limit. The limit is rounded down, so that it can be used as it is written. */
    public static String unstable(double step, double limit) {
        return limit == 0
                ? "No step makes this scheme stable here, since centered convection needs diffusion. Use another scheme, or set time.allowUnstable to watch it blow up."
                : "A step of " + Names.number(step, 6) + " is past the stability limit of "
                        + Names.number(
                                new BigDecimal(limit * (1 + ROUNDING))
                                        .round(new MathContext(3, RoundingMode.DOWN))
                                        .doubleValue(),
                                3)
                        + ". Use a step no longer than that, leave 'step' out, or set time.allowUnstable to watch it blow up.";
    }

    public static boolean isStable(double step, double limit) {
        return step <= limit * (1 + 2 * ROUNDING);
    }

    public Outcome run() {
        try {
            if (!resumed) {
                blowUp.start();
                recorder.readGauges(time);
                prepareControl();
            }
            for (double target : landings.after(time, resumed)) {
                while (time < target) {
                    rest();
                    towards(target);
                }
                blowUp.requireBounded(time, target == options.end() ? 1e2 : 1e6);
                if (target < options.end() && Collections.binarySearch(options.snapshots(), target) >= 0) {
                    keep();
                }
                crossJump(landings.pastJump(target));
            }
        } catch (Halt halt) {
            if (halt.reason() == Reason.NON_FINITE && blowUp.hasGrown() && steps > 0) {
                throw blowUp.at(time);
            }
            throw halt;
        }
        return Outcome.of(
                Reason.END_TIME,
                "Reached t = " + Names.number(time, 9) + " in " + steps + (steps == 1 ? " step." : " steps."),
                0,
                Double.NaN);
    }

    /** Sets up error control, if the steps are chosen and the scheme can tell its error. */
    private void prepareControl() {
        if (options.step() != null
                || pace != null
                || !(stepper instanceof FieldStepper fields)
                || fields.order() == 0) {
            return;
        }
        ErrorScale scale = new ErrorScale(fields.discretization, options.tolerance(), fields.u);
        if (foresight != null && longest < options.end() && !resumed) {
            scale.foresee(foresight);
        }
        errorScale = scale;
        doubling = fields instanceof Adaptive ? null : new StepDoubling(fields, scale, options.end() / 128);
    }

    private void towards(double target) {
        if (doubling != null) {
            twoSteps(doubling, target);
        } else if (errorScale != null) {
            oneStep((Adaptive) stepper, errorScale, target);
        } else {
            step(target);
        }
    }

    /** Moves the time on by an instant, so that the next step sees only the new values. */
    private void crossJump(double after) {
        if (after > time) {
            stepper.jump(time, after);
            time = after;
            limit = stepper.limitVaries() ? Double.NaN : limit;
        }
    }

    /** The present state, if it is finite. It is given out too, unless it has been. */
    public Optional<List<Observer.Output>> keep() {
        return recorder.keep(time);
    }

    private void step(double target) {
        Double given = options.step();
        if (Double.isNaN(limit) || (stepper.limitVaries() && (given == null || steps % 4 == 0))) {
            accurate = Double.isNaN(limit) || steps % STEPS_BETWEEN_LOOKS == 0
                    ? stepper.accurateStep(time, options.end())
                    : accurate;
            leastAccurate = Math.min(leastAccurate, accurate);
            limit = stepper.limit(time);
        }
        double safe = Math.min(
                Math.min(
                        longest,
                        options.end()
                                / (stepper.limitVaries() || Double.isInfinite(limit) ? 100 : stepper.fewestSteps())),
                limit == 0 ? options.end() / 1000 : stepper.safety() * limit);
        safe = Math.min(safe, Math.min(accurate, features.travellingStep()));
        double last = dt;
        // A scheme with two levels does best with a steady step, so a length is kept while it is nearly right.
        divide(
                target,
                pace != null
                        ? Math.min(
                                pace.step().applyAsDouble(time), (stepper.limitVaries() ? stepper.safety() : 1) * limit)
                        : given != null
                                ? given
                                : features.longestStep(
                                        time, dt <= 1.02 * safe && dt > 0.8 * safe ? dt : safe, STEPS_PER_PIECE),
                1);
        if (!isStable(dt, limit)) {
            blowUp.instability = unstable(dt, limit);
            if (!options.allowUnstable()) {
                throw new Halt(Reason.DIVERGED, "At t = " + Names.number(time, 6) + ": " + blowUp.instability);
            }
        }
        int count = advance(target, dt == last);
        arrive(target, count);
        if (blowUp.isWatchful() || steps % STEPS_BETWEEN_LOOKS < count) {
            blowUp.requireBounded(time, 1e6);
        }
    }

    /** Moves the state on by a leap, which needs a length that has not changed, or by one step; returns the steps taken. */
    private int advance(double target, boolean steady) {
        if (steady && leaps(target)) {
            return LEAP;
        }
        try {
            if (subdivision != null) {
                subdivision.step(time, dt);
            } else {
                stepper.step(time, dt);
            }
            return 1;
        } catch (Halt halt) {
            if (halt.isInterruption()) {
                throw halt;
            }
            String advice = halt.reason() == Reason.INVALID || options.step() == null
                    ? ""
                    : " Try a shorter time.step, or leave it out.";
            throw new Halt(
                    halt.reason(),
                    "In the step from t = " + Names.number(time, 6) + ": " + halt.explanation() + advice);
        }
    }

    /** Takes several steps at once, if the stepper can and nothing here has to see those between. */
    private boolean leaps(double target) {
        return !recorder.hasGauges()
                && blowUp.instability == null
                && !stepper.limitVaries()
                && target - time > (LEAP - 0.5) * dt
                && steps + LEAP <= mostSteps
                && stepper.state().length <= LARGEST_LEAPING
                && Checkpoint.guarded(() -> {}, () -> stepper.leap(time, dt, LEAP));
    }

    private void oneStep(Adaptive adaptive, ErrorScale scale, double target) {
        double most = Math.min(longest, recorder.hasGauges() ? options.end() / GAUGED_STEPS : options.end());
        double wanted = Math.min(
                most,
                adaptive.propose(
                        time, features.longestStep(time, Math.min(most, target - landings.before(target)), 1)));
        divide(target, features.longestStep(time, wanted, 1), 1);
        if (adaptive.attempt(time, dt, scale)) {
            arrive(target, 1);
            if (steps % STEPS_BETWEEN_LOOKS == 0) {
                blowUp.requireBounded(time, 1e6);
            }
        }
        requireProgress(adaptive.accurateStep(), adaptive.failure);
    }

    private void twoSteps(StepDoubling control, double target) {
        if (Double.isNaN(limit) || stepper.limitVaries()) {
            limit = stepper.limit(time);
        }
        double wanted = Math.min(Math.min(longest, control.wanted), stepper.safety() * limit / 2);
        divide(target, features.longestStep(time, 2 * wanted, 1) / 2, 2);
        if (control.tryTwo(time, dt)) {
            double[] state = stepper.state();
            double[] end = !recorder.hasGauges() ? state : state.clone();
            if (recorder.hasGauges()) {
                Vectors.copy(state, control.middle);
            }
            arrive(target, 1);
            if (recorder.hasGauges()) {
                Vectors.copy(state, end);
            }
            arrive(target, 1);
            blowUp.requireBounded(time, 1e6);
        } else {
            requireProgress(control.wanted, control.failure);
        }
    }

    private void requireProgress(double wanted, @Nullable Halt failure) {
        if (wanted < Math.max(1e-30 * options.end(), 1e-13 * time)) {
            throw failure != null
                    ? new Halt(
                            failure.reason(),
                            "At t = " + Names.number(time, 6) + " no step is short enough: " + failure.explanation())
                    : new Halt(
                            Reason.DIVERGED,
                            "At t = " + Names.number(time, 6)
                                    + " no step is short enough to meet time.tolerance: the solution probably blows up there. End the run earlier.");
        }
    }

    /** Sets the length to the longest that reaches the target in a whole number of groups of steps. */
    private void divide(double target, double atMost, int group) {
        double count = group * Math.max(1, Math.ceil((target - time) / (group * atMost) * (1 - ROUNDING) - 1e-7));
        double even = (target - time) / count;
        dt = Math.abs(even - dt) <= ROUNDING * even ? dt : even;
    }

    private void arrive(double target, int count) {
        for (int step = 0; step < count; step++) {
            time = target - time < 1.5 * dt ? target : time + dt;
            observer.step(++steps, time);
        }
        recorder.readGauges(time);
        afterStep.run();
        Checkpoint.pass();
        if (steps >= mostSteps && time < options.end()) {
            throw new Halt(
                    Reason.MAX_ITERATIONS,
                    "The run took the limit of " + mostSteps + " steps and reached only t = " + Names.number(time, 6)
                            + ". Use an implicit scheme or fewer points.");
        }
    }
}
