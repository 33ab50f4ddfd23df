package dev.residuum.core.discretization;

import dev.residuum.core.discretization.MatrixAssembly.Linearization;
import dev.residuum.core.grid.Axis;
import dev.residuum.core.grid.Domain;
import dev.residuum.core.grid.Grid;
import dev.residuum.core.kernel.Vectors;
import dev.residuum.core.linear.Matrix;
import dev.residuum.core.linear.SparseBuilder;
import dev.residuum.core.linear.SparseMatrix;
import dev.residuum.core.nonlinear.NonlinearSystem;
import java.util.BitSet;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Some terms of a discretization as a nonlinear system: the steady equations, or those of one implicit stage. */
public final class FieldSystem implements NonlinearSystem {
    /** FAS stops coarsening at about so many intervals, below which a grid may have no solution near the fine one. */
    private static final int FEWEST_INTERVALS = 8;

    private final Discretization discretization;
    private final Function<Discretization, Terms> selection;
    private final VectorAssembly terms;
    private final MatrixAssembly exact;
    private @Nullable MatrixAssembly held;
    private @Nullable Coarser coarser;
    private double time;
    private double parameter;
    /** In a stage, ∂u/∂t = rateFactor (u − origin). */
    private double rateFactor;

    private double[] origin = new double[0];
    private double[] rate = new double[0];
    private double[] forcing = new double[0];
    private State.@Nullable Past past;

    public FieldSystem(Discretization discretization, Set<Role> roles, double parameter) {
        this(discretization, any -> any.terms(roles), parameter);
    }

    /** The selection picks the terms, from this discretization and from coarser ones. */
    public FieldSystem(Discretization discretization, Function<Discretization, Terms> selection, double parameter) {
        this.discretization = discretization;
        this.selection = selection;
        this.parameter = parameter;
        terms = selection.apply(discretization).vector();
        exact = selection.apply(discretization).matrix(Linearization.NEWTON);
    }

    /** The steady equations. */
    public static FieldSystem steady(Discretization discretization, double parameter) {
        return new FieldSystem(discretization, Role.steady(), parameter);
    }

    /** Changes the continuation parameter, and with it the Dirichlet values in u. */
    public void setParameter(double value, double[] u) {
        parameter = value;
        discretization.impose(u, time, value);
    }

    /** Makes these the equations of an implicit stage. The forcing, unless it is empty, is added to the residual. */
    public void setStage(double stageTime, double factor, double[] stageOrigin, double[] stageForcing) {
        setStage(stageTime, factor, stageOrigin, stageForcing, new State.Past(stageOrigin, stageOrigin, 1, 0));
    }

    /** For a field that {@link Field#storesNonlinearly stores nonlinearly}, the origin must be the previous state. */
    public void setStage(
            double stageTime, double factor, double[] stageOrigin, double[] stageForcing, State.Past stagePast) {
        past = stagePast;
        time = stageTime;
        rateFactor = factor;
        origin = stageOrigin;
        forcing = stageForcing;
        rate = rate.length == 0 ? new double[stageOrigin.length] : rate;
    }

    public double time() {
        return time;
    }

    @Override
    public boolean isStage() {
        return rateFactor != 0;
    }

    @Override
    public boolean hasConstantJacobian() {
        return exact.isConstant();
    }

    public State state(double[] u) {
        State state = State.at(time, parameter, u);
        if (rateFactor == 0) {
            return state;
        }
        // The difference is taken first, so that a small change on a large offset keeps its digits.
        Vectors.combine(rate, 1, u, -1, origin);
        Vectors.scale(rate, rateFactor, rate);
        return state.withRate(rate).withPast(past);
    }

    @Override
    public void residual(double[] u, double[] r) {
        terms.residual(state(u), r);
        if (forcing.length > 0) {
            Vectors.add(r, 1, forcing);
        }
    }

    @Override
    public double rightSideNorm(double[] u, double[] work) {
        if (rateFactor != 0) {
            return 0;
        }
        double[] boundaryValues = new double[u.length];
        discretization.fixed().stream().forEach(at -> boundaryValues[at] = u[at]);
        terms.residual(state(u).withOperand(boundaryValues), work);
        return Vectors.norm(work);
    }

    @Override
    public Matrix jacobian(double[] u) {
        return exact.assemble(state(u), rateFactor);
    }

    @Override
    public Matrix frozen(double[] u) {
        if (held == null) {
            held = selection.apply(discretization).matrix(Linearization.PICARD);
        }
        return held.assemble(state(u), rateFactor);
    }

    @Override
    public double[] volumes() {
        List<Volumes> volumes = IntStream.range(0, discretization.fields().size())
                .mapToObj(f -> new Volumes(discretization.cells(f)))
                .toList();
        return IntStream.range(0, discretization.size())
                .mapToDouble(at -> discretization.fixed().get(at)
                                || discretization.constrained().get(at)
                        ? 0
                        : volumes.get(at / discretization.shape().nodes())
                                .of(at % discretization.shape().nodes()))
                .toArray();
    }

    @Override
    public @Nullable Coarser coarser() {
        Grid grid = discretization.grid();
        double finest =
                grid.axes().stream().mapToDouble(FieldSystem::meanSpacing).min().orElseThrow();
        Grid coarse = grid.withAxes(axis -> meanSpacing(axis) < 1.5 * finest
                        && axis.intervals()
                                >= (axis.to() - axis.from() < FEWEST_INTERVALS * 2 * finest && grid.nodeCount() > 300
                                        ? 4
                                        : 2 * FEWEST_INTERVALS)
                ? axis.coarsened(discretization.radius() * ((axis.intervals() / discretization.radius() + 1) / 2))
                : axis);
        if (coarser == null && coarse.nodeCount() < grid.nodeCount()) {
            coarser = coarsen(new Discretization(
                    new Domain(coarse), discretization.fields(), discretization.options(), parameter));
        }
        return coarser;
    }

    private static double meanSpacing(Axis axis) {
        return (axis.to() - axis.from()) / axis.intervals();
    }

    private Coarser coarsen(Discretization coarse) {
        FieldSystem twin = new FieldSystem(coarse, selection, parameter);
        SparseMatrix sampling = interpolation(discretization, coarse, true);
        UnaryOperator<double[]> plain = fine -> {
            double[] sampled = new double[coarse.size()];
            sampling.apply(fine, sampled);
            return sampled;
        };
        UnaryOperator<double[]> sample = u -> {
            double[] sampled = plain.apply(u);
            if (past != null) {
                twin.setStage(
                        time,
                        rateFactor,
                        plain.apply(origin),
                        new double[0],
                        new State.Past(
                                plain.apply(past.previous()), plain.apply(past.earlier()), past.reach(), past.lag()));
            }
            twin.setParameter(parameter, sampled);
            return sampled;
        };
        return new Coarser(twin, interpolation(coarse, discretization, false), sample, coarse.fixed());
    }

    /** Multilinear interpolation between two grids, from the nodes that have a cell. */
    private static SparseMatrix interpolation(Discretization from, Discretization to, boolean toFixed) {
        SparseBuilder result = new SparseBuilder(to.size(), from.size(), 2 * to.size());
        for (int at = 0; at < to.size(); at++) {
            int start = at / to.shape().nodes() * from.shape().nodes();
            if (toFixed || !to.fixed().get(at)) {
                BitSet absent = from.cells(at / to.shape().nodes()).absent();
                double[] point =
                        to.cells(at / to.shape().nodes()).place(at % to.shape().nodes());
                Set<Integer> corners = new TreeSet<>();
                from.grid().interpolate(node -> corners.add(node) ? 1 : 0, point);
                corners.stream()
                        .filter(corner -> !absent.get(corner))
                        .forEach(corner -> result.add(
                                start + corner,
                                from.grid()
                                        .interpolate(
                                                node -> absent.get(node) ? Double.NaN : node == corner ? 1 : 0,
                                                point)));
            }
            result.endRow();
        }
        return result.build(new BitSet());
    }
}
