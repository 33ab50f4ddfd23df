package dev.residuum.core.grid;

import dev.residuum.core.formula.Expr;

/** A part of the edge with a name of its own: that of {@code inside}, or of a hole. The formula is true on the domain's side of it. */
public record Outline(String name, Expr within) {
    /** The name of the outline of {@code inside}. */
    public static final String EDGE = "edge";

    public String pointer() {
        return name.equals(EDGE) ? "/grid/inside" : "/grid/holes/" + name;
    }
}
