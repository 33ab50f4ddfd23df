package dev.residuum.core.formula;

import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** The operators of vector calculus, in terms of a {@link Calculus}. */
record Operators(Calculus calculus) {
    static final List<String> NAMES = List.of("dx", "dy", "dz", "dr", "dt", "dn", "grad", "div", "lap", "dot");
    /** A name with the letters of its derivatives. */
    static final Pattern SUBSCRIPTED = Pattern.compile("(.+)_([xyzrt]+)");

    Tensor apply(String name, List<Tensor> arguments) {
        int wanted = name.equals("dot") ? 2 : 1;
        if (arguments.size() != wanted) {
            throw new Calculus.Refusal(
                    "'" + name + "' has " + arguments.size() + " argument(s)", "It takes " + wanted + ".");
        }
        Tensor first = arguments.get(0);
        return switch (name) {
            case "dot" -> dot(first, arguments.get(1));
            case "grad" -> gradient(first);
            case "div" -> divergence(first);
            case "lap" -> laplacian(first);
            case "dn" -> first.map(calculus::normalDerivative);
            default -> derivative(first, name.substring(1));
        };
    }

    /** Pairs of a letter are taken together and time last, which gives each derivative its compact stencil. */
    Tensor derivative(Tensor operand, String letters) {
        char[] sorted = letters.replace("t", "").toCharArray();
        Arrays.sort(sorted);
        String space = new String(sorted);
        Tensor result;
        if (space.matches("(.)\\1(?!\\1)(.)\\2")) {
            // Half in each order, so that a biharmonic operator that is written out is seen to be one.
            result = along(operand, space)
                    .zip(
                            along(operand, new StringBuilder(space).reverse().toString()),
                            (a, b) -> a.plus(b).times(0.5));
        } else {
            result = along(
                    operand,
                    space.matches("(.)(?!\\1)(.)\\2+")
                            ? new StringBuilder(space).reverse().toString()
                            : space);
        }
        for (int order = space.length(); order < letters.length(); order++) {
            result = result.map(calculus::rate);
        }
        return result;
    }

    private Tensor along(Tensor operand, String letters) {
        Tensor result = operand;
        for (int k = 0; k < letters.length(); k++) {
            int axis = calculus.axis(letters.charAt(k));
            if (axis < 0) {
                throw new Calculus.Refusal(
                        "A derivative along " + letters.charAt(k),
                        "The grid has no such axis; add it, or remove the term.");
            }
            result = result.map(entry -> calculus.partial(axis, entry));
        }
        return result;
    }

    /** Of a vector, each row is the gradient of a component. */
    Tensor gradient(Tensor operand) {
        if (operand.rank() > 1) {
            throw new Calculus.Refusal("The gradient of " + operand.describe(), "Take that of a number or a vector.");
        }
        return operand.rank() == 1
                ? Tensor.of(
                        operand.parts().size(), i -> gradient(operand.parts().get(i)))
                : Tensor.of(calculus.axes(), axis -> Tensor.of(calculus.partial(axis, operand.scalar())));
    }

    Tensor divergence(Tensor operand) {
        if (operand.rank() == 2) {
            return Tensor.of(
                    operand.parts().size(), i -> divergence(operand.parts().get(i)));
        }
        if (operand.parts().size() != calculus.axes()) {
            throw new Calculus.Refusal(
                    "The divergence of " + operand.describe(),
                    "It needs a vector with one component for each of the " + calculus.axes()
                            + " axis(es), such as k*grad(u).");
        }
        return Tensor.of(IntStream.range(0, calculus.axes())
                .mapToObj(axis ->
                        calculus.divergence(axis, operand.parts().get(axis).scalar()))
                .reduce(Expr.ZERO, Expr::plus));
    }

    Tensor laplacian(Tensor operand) {
        return divergence(gradient(operand));
    }

    Tensor normal() {
        return Tensor.of(calculus.axes(), axis -> Tensor.of(calculus.normal(axis)));
    }

    static Tensor dot(Tensor left, Tensor right) {
        if (left.rank() == 0
                || right.rank() == 0
                || left.shape().get(left.rank() - 1) != right.parts().size()) {
            throw new Calculus.Refusal(
                    "The product of " + left.describe() + " and " + right.describe(),
                    "A dot product needs two vectors, or a matrix and a vector, of the same length.");
        }
        return left.dot(right);
    }
}
