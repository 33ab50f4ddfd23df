package dev.residuum.format;

import dev.residuum.core.formula.Names;
import dev.residuum.core.grid.Grid;
import dev.residuum.core.problem.Coupling;
import dev.residuum.core.problem.DiscretizationOptions;
import dev.residuum.core.problem.DiscretizationOptions.Convection;
import dev.residuum.core.problem.Equation;
import dev.residuum.core.problem.Field;
import dev.residuum.core.problem.Options;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** Reads {@code discretization}. */
record DiscretizationReader(Formulas formulas, @Nullable Grid grid, Equation equation) {
    DiscretizationOptions read(Place place) {
        DiscretizationOptions usual = DiscretizationOptions.DEFAULT;
        OptionReader given = new OptionReader(formulas, place);
        DiscretizationOptions options = new DiscretizationOptions(
                given.get(Options.KIND, usual.method()),
                given.get(Options.DEGREE, usual.degree()),
                given.get(Options.GROUP),
                given.get(Options.CONVECTION, usual.convection()),
                given.get(Options.DISCONTINUITY_CAPTURING));
        place.close();
        BiConsumer<Boolean, String> needsElements = (used, key) -> {
            if (used && !options.elements()) {
                place.get(key).fault("This is offered only with \"method\": \"finite-element\".");
            }
        };
        needsElements.accept(options.degree() == 2, "degree");
        needsElements.accept(options.group(), "group");
        needsElements.accept(options.convection() == Convection.SUPG, "convection");
        if (options.discontinuityCapturing() && options.convection() != Convection.SUPG) {
            place.get("discontinuityCapturing").fault("This is offered only with \"convection\": \"supg\".");
        }
        if (options.degree() == 2
                && (options.convection() == Convection.UPWIND || options.convection() == Convection.EXPONENTIAL)) {
            place.get("convection")
                    .fault("'" + Names.of(options.convection())
                            + "' is not offered with elements of degree 2. Use 'supg', or degree 1.");
        }
        if (options.degree() == 2 && grid != null && grid.inside() != null) {
            place.get("degree").fault("Elements of degree 2 are not offered with grid.inside. Use degree 1.");
        }
        if (options.degree() == 2 && grid != null && grid.axes().stream().anyMatch(axis -> axis.intervals() % 2 == 1)) {
            place.get("degree")
                    .fault(
                            "An element of degree 2 spans two cells, so each axis needs an odd number of points (even, if it is periodic).");
        }
        if (options.elements() && equation.hasConstraints()) {
            given.place(Options.KIND)
                    .fault(
                            "Elements are not offered with derivatives above the second, a second derivative in time, several rates in one equation, or a field with two conditions on a side. Use 'finite-difference'.");
        }
        if (options.convection() == Convection.SUPG
                && !equation.fields().stream().map(Field::coupling).allMatch(Coupling::isEmpty)) {
            given.place(Options.CONVECTION)
                    .fault(
                            "'supg' is not offered with mixed derivatives, cross-diffusion, or a flux inside div(…) that carries a field along. Remove it, or write the convection as dot(velocity, grad(u)).");
        }
        return options;
    }
}
