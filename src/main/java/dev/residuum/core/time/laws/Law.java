package dev.residuum.core.time.laws;

import dev.residuum.core.formula.Expr;
import dev.residuum.core.grid.Side;
import dev.residuum.core.grid.StencilInputs;
import dev.residuum.core.problem.Boundary;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A system of conservation laws on some {@link Cells}, as the formulas that {@link FiniteVolumes} compiles. */
interface Law {
    Cells cells();

    /** The number of conserved fields. */
    int count();

    double[] initial();

    /** Values for each node that the formulas read as {@link Cells#DATA}. */
    default double[] data(double time) {
        return new double[0];
    }

    /**
     * What is kept of each node's state for its faces. The first is the rate whose inverse is the longest stable step; it
     * is not finite where the state is inadmissible.
     */
    List<Expr> survey();

    /** What passes through the face after each node. The trust is 1, or 0 where the flux must be of first order. */
    List<Expr> fluxes(int axis, Expr trust);

    /** What a cell stores of a field in one of the vectors of states. */
    default Expr stored(int vector, int field) {
        return cells().at(vector, field, 0, 0);
    }

    /** Adds any fluxes of an Euler step that the formulas leave out, and turns what the cells then store into their state. */
    default void finish(double time, double dt, double[] from, double @Nullable [] trust, double[] stored) {}

    /** What is stored after an Euler step, given the {@link #fluxes} across each axis, with none through the boundary. */
    List<Expr> step(Expr dt, List<StencilInputs.Intermediate> fluxes);

    /** The state that a side's conditions make of its node's. Like the next, it is written in {@link NodeKernel#value}s. */
    List<Expr> held(Side side, int outline);

    /** What leaves through each unit of a side's area, along a normal. */
    List<Expr> outflow(Side side, int outline, List<Expr> normal);

    Boundary boundary();

    /** The names of the fields that are given out. */
    List<String> names();

    /** One of them at a node. */
    double shown(int field, int node, double[] state, double[] survey);

    /** Why a state that no shorter step mends is inadmissible, and what to do. */
    String inadmissible();

    /** Looks for faults in a state that a survey cannot see, and halts on one. */
    default void inspect(double time, double[] state) {}
}
