package dev.residuum.core.formula;

import java.util.List;
import java.util.Random;

/** Seeded smooth formulas that are finite for all real arguments. */
public final class RandomFormulas {
    private static final List<String> SHAPES = List.of(
            "(A+B)",
            "(A-B)",
            "(A*B)",
            "(A/(2+B^2))",
            "sin(A)",
            "cos(A)",
            "tanh(A)",
            "atan(A)",
            "exp(sin(A))",
            "sqrt(1+A^2)",
            "log(2+A^2)",
            "erf(A)",
            "erfc(A)",
            "(-A)",
            "hypot(1,A)",
            "atan2(A,2+B^2)",
            "pow(2+sin(A),cos(B))",
            "asin(sin(A)/2)",
            "acos(cos(A)/2)",
            "sinh(sin(A))",
            "cosh(sin(A))",
            "tan(sin(A))",
            "log10(1+A^2)");

    private RandomFormulas() {}

    public static String of(Random random, int depth, List<String> names) {
        if (depth == 0) {
            return random.nextInt(4) == 0 ? "0." + (1 + random.nextInt(9)) : names.get(random.nextInt(names.size()));
        }
        return SHAPES.get(random.nextInt(SHAPES.size()))
                .replace("A", of(random, depth - 1, names))
                .replace("B", of(random, depth - 1, names));
    }
}
