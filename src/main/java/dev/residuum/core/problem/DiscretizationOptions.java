package dev.residuum.core.problem;

/** How an equation becomes algebra. */
public record DiscretizationOptions(
        Kind method, int degree, boolean group, Convection convection, boolean discontinuityCapturing) {
    public static final DiscretizationOptions DEFAULT =
            new DiscretizationOptions(Kind.FINITE_DIFFERENCE, 1, false, Convection.AUTO, false);

    /** The two families. */
    public enum Kind {
        FINITE_DIFFERENCE,
        FINITE_ELEMENT
    }

    /** How velocity·∇u is stabilized. */
    public enum Convection {
        AUTO,
        CENTERED,
        UPWIND,
        EXPONENTIAL,
        SUPG
    }

    public boolean elements() {
        return method == Kind.FINITE_ELEMENT;
    }

    public DiscretizationOptions with(Convection other) {
        return new DiscretizationOptions(method, degree, group, other, discontinuityCapturing);
    }
}
