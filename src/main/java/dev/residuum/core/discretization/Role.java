package dev.residuum.core.discretization;

import java.util.EnumSet;
import java.util.Set;

/** What a term of an equation stands for, so that a scheme or a balance can pick some of them. */
public enum Role {
    STORAGE,
    DIFFUSION,
    CONVECTION,
    REACTION,
    SOURCE,
    /** What enters through a side that is not held at a value. */
    INFLOW,
    /** The equation of a node whose Dirichlet value depends on the unknowns; it replaces the node's other terms. */
    CONSTRAINT,
    /** The second-order term of a Taylor step; no part of the equation itself. */
    STREAMLINE,
    /** What the velocity carries out through a side; reported, and no part of the equation. */
    CARRIED,
    /** The flux of a conservation law through the edge and the cut faces, which its scheme adds to its own. */
    EDGE_FLUX;

    /** The terms of the steady equation. */
    public static Set<Role> steady() {
        return EnumSet.of(DIFFUSION, CONVECTION, REACTION, SOURCE, INFLOW, CONSTRAINT);
    }

    /** The terms that make up the equation. */
    public static Set<Role> equation() {
        return EnumSet.complementOf(EnumSet.of(STREAMLINE, CARRIED, EDGE_FLUX));
    }
}
