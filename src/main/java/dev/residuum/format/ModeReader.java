package dev.residuum.format;

import dev.residuum.core.formula.Names;
import dev.residuum.core.problem.Equation;
import dev.residuum.core.problem.ModeOptions;
import java.util.Objects;

/** Reads {@code modes}. */
record ModeReader(Formulas formulas, Place root) {
    private static final int USUAL_COUNT = 6;
    private static final int MOST_MODES = 200;

    ModeOptions read(Equation equation, boolean negated) {
        Place modes = root.get("modes");
        ModeOptions options = new ModeOptions(
                modes.isObject()
                        ? Objects.requireNonNullElse(formulas.count(modes.get("count"), 1, MOST_MODES), USUAL_COUNT)
                        : USUAL_COUNT,
                formulas.number(modes.get("near")),
                modes.get("method").choice(ModeOptions.Method.AUTO),
                negated);
        modes.close();
        if (root.get("time").isPresent()) {
            root.get("time").fault("Modes have no 'time'. Remove one of the two.");
        }
        if (!equation.type().diffuses() && equation.type() != Equation.Type.WAVE) {
            modes.fault("A '" + Names.of(equation.type())
                    + "' equation has no modes here. Type a symmetric one, such as -div(g*H*grad(u)) = lambda*u.");
        }
        if (root.get("solver").get("nonlinear").isPresent()) {
            root.get("solver").get("nonlinear").fault("Modes belong to a linear equation. Remove it.");
        }
        return options;
    }
}
