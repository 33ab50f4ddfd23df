package dev.residuum.core.time.laws;

import dev.residuum.core.formula.Expr;
import dev.residuum.core.formula.Slots;
import dev.residuum.core.grid.StencilKernel;
import dev.residuum.core.kernel.Vectors;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The compiled kernels of a {@link Law}: one for the survey, and one for a stage, from the slopes to the cells. */
final class FiniteVolumes {
    /** A state with its survey. */
    record Level(double[] state, double[] survey) {}

    private final Law law;
    private final Cells cells;
    private final int nodes;
    private final Sides sides;
    private final StencilKernel survey;
    private final int surveyed;
    private final boolean surveyVaries;
    private final StencilKernel update;
    private @Nullable StencilKernel guardedUpdate;
    private double constantRate = Double.NaN;

    FiniteVolumes(Law law) {
        this.law = law;
        cells = law.cells();
        nodes = cells.shape.nodes();
        sides = new Sides(law);
        List<Expr> kept = law.survey();
        surveyed = kept.size();
        surveyVaries =
                kept.stream().anyMatch(formula -> formula.uses(Slots.TIME) || cells.inputs.readsVectors(formula));
        survey = kernel(kept);
        update = update(axis -> Expr.ONE);
    }

    private StencilKernel update(IntFunction<Expr> trust) {
        List<Expr> stepped = law.step(
                cells.inputs.number(0),
                IntStream.range(0, cells.axes)
                        .mapToObj(axis -> cells.inputs.intermediate(law.fluxes(axis, trust.apply(axis))))
                        .toList());
        return kernel(IntStream.range(0, law.count())
                .mapToObj(field -> {
                    Expr start = law.stored(Cells.START, field);
                    Expr euler = stepped.get(field);
                    return cells.ifPresent(euler.plus(cells.inputs.number(1).times(start.minus(euler))), start);
                })
                .toList());
    }

    private StencilKernel kernel(List<Expr> formulas) {
        return new StencilKernel(
                cells.inputs,
                IntStream.range(0, formulas.size()).boxed().collect(Collectors.toMap(field -> field, formulas::get)));
    }

    /** Whether the speeds change during a run. */
    boolean surveyVaries() {
        return surveyVaries;
    }

    /** Room for a state. A survey that never changes is shared. */
    Level level(double[] state, @Nullable Level other) {
        return new Level(state, other != null && !surveyVaries ? other.survey : new double[surveyed * nodes]);
    }

    private double[][] vectors(double time, Level level, double[] trust, double[] start) {
        return new double[][] {level.state, level.survey, trust, start, law.data(time)};
    }

    private StencilKernel guardedUpdate() {
        if (guardedUpdate == null) {
            guardedUpdate = update(axis -> cells.at(Cells.TRUST, 0, axis, 0).times(cells.at(Cells.TRUST, 0, axis, 1)));
        }
        return guardedUpdate;
    }

    /** Holds a state to the conditions and surveys it. Gives the greatest rate, which is not finite if the state is inadmissible. */
    double complete(double time, Level level) {
        double[][] vectors = vectors(time, level, level.state, level.state);
        sides.hold(time, vectors);
        if (!surveyVaries && !Double.isNaN(constantRate)) {
            return constantRate;
        }
        survey.run(time, new double[0], vectors, level.survey);
        constantRate = Vectors.maxAbs(level.survey, nodes);
        return constantRate;
    }

    /** The nodes at which a surveyed state is inadmissible. */
    IntStream faults(Level level) {
        return IntStream.range(0, nodes).filter(node -> !Double.isFinite(level.survey[node]));
    }

    /** out = blend · start + (1 − blend) · the Euler step from a level. Faces next to a node whose trust is 0 are of first order. */
    void stage(
            double time, double dt, Level from, double blend, double[] start, double @Nullable [] trust, double[] out) {
        double[][] vectors = vectors(time, from, trust == null ? start : trust, blend == 0 ? from.state : start);

        (trust == null ? update : guardedUpdate()).run(time, new double[] {dt, blend}, vectors, out);
        sides.subtractOutflow(time, (1 - blend) * dt, vectors, out);
        law.finish(time, (1 - blend) * dt, from.state, trust, out);
    }
}
