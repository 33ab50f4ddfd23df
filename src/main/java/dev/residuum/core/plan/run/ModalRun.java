package dev.residuum.core.plan.run;

import dev.residuum.core.discretization.Derived;
import dev.residuum.core.discretization.Discretization;
import dev.residuum.core.formula.Slots;
import dev.residuum.core.grid.Grid;
import dev.residuum.core.grid.Prolongation;
import dev.residuum.core.kernel.Vectors;
import dev.residuum.core.linear.Matrix;
import dev.residuum.core.linear.Outcome;
import dev.residuum.core.linear.Preconditioner;
import dev.residuum.core.linear.eigen.Lobpcg;
import dev.residuum.core.plan.Ledger;
import dev.residuum.core.plan.Traits;
import dev.residuum.core.plan.report.Statistics;
import dev.residuum.core.problem.Equation;
import dev.residuum.core.problem.Field;
import dev.residuum.core.problem.InvalidProblemException;
import dev.residuum.core.problem.ModeOptions;
import dev.residuum.core.problem.Observer;
import dev.residuum.core.problem.Problem;
import dev.residuum.core.problem.Value;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Objects;
import java.util.SplittableRandom;
import java.util.function.DoubleConsumer;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/** Finds natural modes: the λ and u of K u = λ M u, where K is the steady operator and M the storage. */
public final class ModalRun implements Run {
    /** The error of an eigenvalue is about the square of its residual, so that may be this many times solver.tolerance. */
    private static final double SLACK = 100;

    private static final int MOST_ITERATIONS = 1000;
    /** Shift and invert takes so many iterations before it looks for a better shift, at most so many times. */
    private static final int TRIAL_ITERATIONS = 30;

    private static final int MOST_SHIFTS = 8;
    /** A grid with more nodes starts from the modes of one with a sixteenth of them. */
    private static final int LARGE = 40_000;
    /** Values of a mode that differ by less than this part tie for the largest. */
    private static final double TIE = 1e-4;

    private final Problem problem;
    private final ModeOptions modes;
    private final boolean cycles;
    private final Function<Matrix, Preconditioner> inverse;
    private final Ledger ledger;
    private final Discretization discretization;
    private final SplittableRandom random = new SplittableRandom(1);
    private List<Mode> found = List.of();

    private record Mode(double eigenvalue, double[] shape) {}

    /** The function gives multigrid cycles for a matrix, or else its factors. */
    public ModalRun(Problem problem, boolean cycles, Function<Matrix, Preconditioner> inverse, Ledger ledger) {
        this.problem = problem;
        this.cycles = cycles;
        this.inverse = inverse;
        this.ledger = ledger;
        modes = Objects.requireNonNull(problem.modes());
        discretization = new Discretization(problem);
    }

    /** The method for a problem, which is refused if it has no modes. */
    public static ModeOptions.Method method(Problem problem, ModeOptions modes, Traits traits) {
        Equation equation = problem.equation();
        if (equation.fields().stream()
                .flatMap(Field::values)
                .anyMatch(value -> value.expr().uses(Slots.PARAMETER))) {
            throw new InvalidProblemException(
                    "/boundary", "'lambda' may stand in the equation, but not in a condition.");
        }
        if (!equation.fields().stream().allMatch(ModalRun::isLinear)) {
            throw new InvalidProblemException(
                    "/modes",
                    "Only a linear equation has modes. Linearize it about the state that you want the modes of.");
        }
        if (equation.fields().size() == 1 && equation.fields().get(0).convects()) {
            throw new InvalidProblemException(
                    "/modes",
                    "Modes need a symmetric equation, and one with a first derivative is not. Write it as -div(k*grad(u)) + r*u = lambda*c*u; for a radius, set grid.coordinates.");
        }
        boolean suits = modes.near() == null && traits.symmetric() && traits.dimensions() > 1;
        if (modes.method() == ModeOptions.Method.LOBPCG && (modes.near() != null || !traits.symmetric())) {
            throw new InvalidProblemException(
                    "/modes/method",
                    "'lobpcg' finds the lowest modes of one field with a symmetric matrix. Use 'shift-invert'.");
        }
        return modes.method() != ModeOptions.Method.AUTO
                ? modes.method()
                : suits ? ModeOptions.Method.LOBPCG : ModeOptions.Method.SHIFT_INVERT;
    }

    private static boolean isLinear(Field field) {
        return field.coefficients().noneMatch(Value::usesUnknowns)
                && field.values().allMatch(value -> value.expr().isAffineIn(Slots::isField));
    }

    private static int width(ModeOptions modes) {
        return modes.count() + Math.max(3, modes.count() / 4);
    }

    /** For each unknown: three blocks and their images, and with elements their products with the mass. */
    public static double bytes(Problem problem, ModeOptions modes) {
        return 8 * ((problem.discretization().elements() ? 9.5 : 6.5) * width(modes) + 8);
    }

    @Override
    public Outcome solve() {
        ledger.unknowns(discretization.size() - discretization.fixed().cardinality());
        return solve(SLACK * problem.solver().rule().tolerance(), ledger::iteration);
    }

    private Outcome solve(double tolerance, DoubleConsumer progress) {
        Pencil pencil = new Pencil(discretization);
        int width = Math.min(width(modes), pencil.freedoms());
        if (width < modes.count()) {
            throw new InvalidProblemException(
                    "/modes/count", "The grid has only " + width + " modes. Use more points, or ask for fewer.");
        }
        Double near = modes.near();
        // A shift just beside the value keeps the matrix regular where the value is itself an eigenvalue.
        double shift = near == null
                ? pencil.floor() - pencil.spacing()
                : (modes.negated() ? -near : near) - 1e-3 * pencil.spacing() - 1e-9 * Math.abs(near);
        for (int round = 0; ; round++) {
            Matrix shifted = pencil.shifted(shift);
            Lobpcg solver =
                    new Lobpcg(shifted, pencil.mass, pencil.weights, inverse.apply(shifted), !cycles, start(width));
            boolean last = cycles || near != null || round == MOST_SHIFTS;
            Outcome outcome = solver.solve(
                    modes.count(),
                    tolerance,
                    Math.min(
                            last ? MOST_ITERATIONS : TRIAL_ITERATIONS,
                            problem.solver().rule().maxIterations()),
                    progress);
            double by = shift;
            DoubleSummaryStatistics seen =
                    IntStream.range(0, width).mapToDouble(solver::value).summaryStatistics();
            if (last || (seen.getMin() > 0 && outcome.succeeded())) {
                found = IntStream.range(0, width)
                        .mapToObj(j -> new Mode(by + solver.value(j), solver.vector(j)))
                        .toList();
                return outcome;
            }
            // The floor may lie far below the modes, as under a deep well; and for coupled fields it is a guess that
            // may lie above some.
            shift += seen.getMin() < 0
                    ? 2 * seen.getMin()
                    : Math.max(0, seen.getMin() - Math.max(0.02 * seen.getMin(), seen.getMax() - seen.getMin()));
        }
    }

    /** Random vectors hold some of every mode. On a large grid all but the last are a coarser grid's modes. */
    private double[][] start(int width) {
        List<Mode> coarse = List.of();
        Grid small = problem.grid()
                .thinned(problem.grid().nodeCount() / (problem.grid().dimensions() == 3 ? 8 : 16));
        if (cycles
                && problem.grid().nodeCount() > LARGE
                && small.nodeCount() > 100.0 * width
                && problem.grid().dimensions() > 1) {
            try {
                ModalRun below = new ModalRun(problem.on(small), true, inverse, ledger);
                coarse =
                        ledger.checking(() -> below.solve(1e-3, residual -> {})).succeeded() ? below.found : coarse;
            } catch (InvalidProblemException tooCoarse) {
                ledger.note("A coarser grid could not give the start.");
            }
        }
        double[][] start = new double[width][];
        for (int j = 0; j < width; j++) {
            start[j] = j < Math.min(coarse.size(), width - 1)
                    ? Prolongation.linear(coarse.get(j).shape, small, problem.grid())
                    : random.doubles(discretization.size(), -1, 1).toArray();
            Vectors.clear(start[j], discretization.fixed());
        }
        return start;
    }

    @Override
    public void report(Outcome outcome) {
        if (!outcome.succeeded()) {
            return;
        }
        List<Mode> wanted = found.stream()
                .limit(modes.count())
                .map(mode -> new Mode(modes.negated() ? -mode.eigenvalue : mode.eigenvalue, mode.shape))
                .sorted(Comparator.comparingDouble(Mode::eigenvalue))
                .toList();
        ledger.eigenvalues(wanted.stream().map(Mode::eigenvalue).toList());
        Derived derived = new Derived(problem.grid(), problem.outputs());
        for (int i = 0; i < wanted.size(); i++) {
            double[] shape = wanted.get(i).shape;
            normalize(shape);
            List<Observer.Output> outputs = derived.after(discretization.outputs(shape), 0);
            ledger.snapshot(i, outputs);
            if (i == wanted.size() - 1) {
                Statistics.record(
                        problem,
                        discretization.domain(),
                        outputs,
                        0,
                        List.of(),
                        discretization.integrals(shape),
                        ledger);
            }
        }
    }

    /** Makes the first value of largest size +1. */
    private void normalize(double[] shape) {
        int nodes = discretization.shape().nodes();
        BitSet outside = discretization.domain().outside();
        IntToDoubleFunction seen = at -> outside.get(at % nodes) ? 0 : shape[at];
        int shown = problem.equation().names().size() * nodes;
        double largest =
                IntStream.range(0, shown).mapToDouble(seen).map(Math::abs).max().orElseThrow();
        double first = IntStream.range(0, shown)
                .mapToDouble(seen)
                .filter(value -> Math.abs(value) >= (1 - TIE) * largest)
                .findFirst()
                .orElseThrow();
        Arrays.setAll(shape, at -> shape[at] / Math.copySign(largest, first) + 0.0);
    }
}
