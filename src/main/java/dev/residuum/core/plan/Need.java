package dev.residuum.core.plan;

/** What a method asks of a problem. */
public enum Need {
    SYMMETRY,
    DIAGONAL,
    GRID,
    ONE_FIELD,
    STAR,
    TRIDIAGONAL,
    CONSTANT_BOX,
    SEPARABLE;

    public boolean isMetBy(Traits traits) {
        return switch (this) {
            case SYMMETRY -> traits.symmetric();
            case DIAGONAL -> !traits.zeroDiagonal();
            case GRID -> traits.dimensions() > 0;
            case ONE_FIELD -> traits.fields() == 1;
            case STAR -> traits.star();
            case TRIDIAGONAL -> traits.tridiagonal();
            case CONSTANT_BOX -> traits.transformable();
            case SEPARABLE -> traits.varyingAxis() >= 0;
        };
    }

    public String description() {
        return switch (this) {
            case SYMMETRY -> "a symmetric matrix (no velocity, no coupled fields, and a diffusivity that is free of u)";
            case DIAGONAL -> "a matrix with no zero on its diagonal";
            case GRID -> "a grid";
            case ONE_FIELD -> "a single field";
            case STAR -> "the 3-, 5- or 7-point stencil of finite differences";
            case TRIDIAGONAL -> "a tridiagonal matrix, as one field has in 1D";
            case CONSTANT_BOX ->
                "linear finite differences with constant coefficients and no velocity, on an even Cartesian box whose sides are each wholly Dirichlet, Neumann or periodic";
            case SEPARABLE ->
                "linear finite differences on a box, with coefficients, velocity, stretching and Robin sides along one axis only";
        };
    }
}
