package dev.residuum.format;

import dev.residuum.core.formula.Expr;
import dev.residuum.core.formula.Names;
import dev.residuum.core.problem.Equation;
import dev.residuum.core.problem.Field;
import dev.residuum.core.problem.Problem;
import dev.residuum.core.problem.Value;
import java.util.List;
import java.util.stream.Collectors;

/** Writes an equation that was given by its type as it would be typed. */
final class NamedEquations {
    private NamedEquations() {}

    static Problem.Reading reading(Equation equation, boolean inTime) {
        return new Problem.Reading(
                "A '" + Names.of(equation.type()) + "' equation, as it was named.",
                switch (equation.type()) {
                    case LINEAR_SYSTEM -> List.of("A*u = b");
                    case SHALLOW_WATER ->
                        ((Equation.ShallowWater) equation).nonlinear()
                                ? List.of(
                                        "h_t + div(h*v) = 0",
                                        "v_t + dot(v, grad(v)) = -g*grad(eta) - g*n^2*v*abs(v)/h^(4/3)")
                                : List.of("eta_t + div(h*v) = -h_t", "v_t = -g*grad(eta)");
                    default ->
                        equation.fields().stream()
                                .map(field -> typed(equation, field, inTime))
                                .toList();
                });
    }

    private static String typed(Equation equation, Field field, boolean inTime) {
        String u = field.name();
        StringBuilder left = new StringBuilder();
        if (inTime) {
            left.append(" + ").append(times(field.capacity(), u + (equation instanceof Equation.Wave ? "_tt" : "_t")));
        }
        if (equation instanceof Equation.ConservationLaw law) {
            left.append(" + div(").append(vector(law.flux())).append(')');
        }
        if (field.convects()) {
            left.append(" + dot(")
                    .append(vector(field.velocity()))
                    .append(", grad(")
                    .append(u)
                    .append("))");
        }
        List<Value> k = field.diffusivity();
        if (equation instanceof Equation.Wave wave) {
            left.append(" - div((")
                    .append(text(wave.speed()))
                    .append(")^2*grad(")
                    .append(u)
                    .append("))");
        } else if (k.stream().distinct().count() > 1) {
            for (int d = 0; d < k.size(); d++) {
                left.append(" - d")
                        .append("xyz".charAt(d))
                        .append('(')
                        .append(times(k.get(d), u + "_" + "xyz".charAt(d)))
                        .append(')');
            }
        } else if (!k.get(0).expr().isZero()) {
            left.append(
                    k.get(0).expr().equals(Expr.ONE)
                            ? " - lap(" + u + ")"
                            : " - div(" + times(k.get(0), "grad(" + u + ")") + ")");
        }
        if (!field.reaction().expr().isZero()) {
            left.append(" + ").append(times(field.reaction(), u));
        }
        return (left.isEmpty() ? "0" : left.toString().replaceFirst("^ \\+? ?", "")) + " = " + text(field.source());
    }

    private static String text(Value value) {
        return value.expr().hasTable() && value.text().equals("the array") ? "data" : value.text();
    }

    private static String times(Value factor, String rest) {
        return factor.expr().equals(Expr.ONE)
                ? rest
                : text(factor).matches("[\\w.]+") ? text(factor) + "*" + rest : "(" + text(factor) + ")*" + rest;
    }

    private static String vector(List<Value> parts) {
        return parts.stream().map(NamedEquations::text).collect(Collectors.joining(", ", "[", "]"));
    }
}
