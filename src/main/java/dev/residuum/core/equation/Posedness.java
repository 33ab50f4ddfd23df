package dev.residuum.core.equation;

import dev.residuum.core.formula.Expr;
import dev.residuum.core.formula.Mention;
import dev.residuum.core.formula.Slots;
import dev.residuum.core.kernel.Vectors;
import dev.residuum.core.problem.InvalidProblemException;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Refuses rows, in the order of their fields, that have no sound solution or no sound discretization here. */
record Posedness(List<Row> rows, List<String> names, Samples samples) {
    /** The rows with the sign that makes each field's diffusivity, or else its capacity or its own value's factor, positive. */
    static List<Row> upright(List<Row> rows, Samples samples) {
        return IntStream.range(0, rows.size())
                .mapToObj(field -> {
                    Row row = rows.get(field);
                    Stream<Expr> diffusivities = IntStream.range(0, row.flux().size())
                            .mapToObj(axis -> row.flux().get(axis).derivative(Derivatives.slope(field, axis)));
                    Stream<Expr> others = Stream.of(Derivatives.rateOf(field), Slots.value(field, Slots.Kind.STATE))
                            .map(row.pointwise()::derivative);
                    return Stream.concat(diffusivities, others)
                                            .mapToInt(samples::sign)
                                            .filter(sign -> sign != 0)
                                            .findFirst()
                                            .orElse(1)
                                    > 0
                            ? row
                            : row.map(Expr::negate);
                })
                .toList();
    }

    void check(boolean inTime) {
        for (int field = 0; field < rows.size(); field++) {
            checkFirstOrder(field);
            for (int sample = 0; sample < Samples.count(); sample++) {
                checkElliptic(field, sample);
            }
        }
        for (int sample = 0; inTime && sample < Samples.count(); sample++) {
            for (int axis = 0; axis < samples.grid().dimensions(); axis++) {
                checkForward(sample, axis);
            }
        }
    }

    /** Without a second derivative, centered differences would leave odd and even nodes apart; only a field's own drift is upwinded. */
    private void checkFirstOrder(int field) {
        Row row = rows.get(field);
        if (!Matching.holds(row, field)) {
            throw row.refusal(
                    "No equation is left to determine '" + names.get(field)
                            + "': this one is a constraint on other fields, as incompressibility is, which would let odd and even nodes drift apart. Eliminate it, for instance with a stream function.");
        }
        if (row.diffuses(field)) {
            return;
        }
        boolean multiplier = rows.stream().noneMatch(other -> other.defines() == field)
                && !row.uses(Slots::isRate)
                && !row.pointwise().uses(Slots.value(field, Slots.Kind.STATE))
                && IntStream.range(0, rows.size()).anyMatch(other -> other != field && row.diffuses(other));
        if (multiplier) {
            throw row.refusal(
                    "Only the slope of '" + names.get(field)
                            + "' enters, as that of a pressure does, which would let odd and even nodes drift apart. Eliminate it, for instance with a stream function.");
        }
        if (IntStream.range(0, rows.size())
                .anyMatch(other -> other != field
                        && row.moves(other)
                        && !rows.get(other).diffuses(other)
                        && rows.get(other).uses(slot -> Slots.isField(slot) && Slots.field(slot) == field))) {
            throw row.refusal(
                    "This is a first-order system of waves that cannot be solved as it is written. Give every field a rate and write it in divergence form, as u_t + dx(F) = S; or add diffusion.");
        }
        if (!row.pointwise().isAffineIn(slot -> Slots.isSlope(slot) && Slots.field(slot) == field)) {
            throw row.refusal(
                    "Without diffusion, an equation that is nonlinear in the slope (Hamilton–Jacobi) is not offered. Add a small multiple of lap("
                            + names.get(field) + ").");
        }
    }

    private void checkElliptic(int field, int sample) {
        Row row = rows.get(field);
        int axes = row.flux().size();
        double[][] k = new double[axes][axes];
        for (int d = 0; d < axes * axes; d++) {
            k[d / axes][d % axes] =
                    samples.at(row.flux().get(d / axes).derivative(Derivatives.slope(field, d % axes)), sample, null);
        }
        double capacity = samples.at(row.pointwise().derivative(Derivatives.rateOf(field)), sample, null);
        for (int a = 0; a < axes; a++) {
            if (capacity * k[a][a] < 0) {
                throw backward(row);
            }
            for (int b = 0; b < axes; b++) {
                if (k[a][a] * k[b][b] < 0
                        || (a != b && Math.pow(k[a][b] + k[b][a], 2) > 4.000001 * k[a][a] * k[b][b])) {
                    throw row.refusal(
                            "Its second derivatives of '" + names.get(field)
                                    + "' have opposite signs in different directions, so it is ill-posed with conditions on every side. Check the signs; for a wave, call the other variable t.");
                }
            }
        }
    }

    private static InvalidProblemException backward(Row row) {
        return row.refusal(
                "Its highest derivative"
                        + Mention.placeOfHighestDerivative(row.written().text())
                        + " diffuses backward in time, which is ill-posed: the finest ripples would grow without bound. Check its sign, as in u_t = u_xx, u_t = -u_xxxx and u_tt = u_xx.");
    }

    /** Hadamard's test, on the even derivatives with frozen coefficients: no rate of growth may rise without bound with the wave number. */
    private void checkForward(int sample, int axis) {
        int n = rows.size();
        double[][][] symbol = new double[3][n][n];
        for (int f = 0; f < n; f++) {
            for (int g = 0; g < n; g++) {
                symbol[0][f][g] = samples.at(rows.get(f).pointwise().derivative(Derivatives.rateOf(g)), sample, null);
                symbol[1][f][g] =
                        samples.at(rows.get(f).pointwise().derivative(Slots.value(g, Slots.Kind.STATE)), sample, null);
                symbol[2][f][g] =
                        samples.at(rows.get(f).flux().get(axis).derivative(Derivatives.slope(g, axis)), sample, null);
            }
        }
        double wave = 1e3 / samples.grid().axis(axis).smallestSpacing();
        double slower = growth(symbol, wave);
        if (slower > 0 && growth(symbol, 1e3 * wave) > 100 * slower) {
            throw backward(
                    rows.stream().filter(row -> row.defines() < 0).findFirst().orElseThrow());
        }
    }

    /** About the greatest positive λ at which det(λ M + R + wave² K) changes sign; 0 if there is none. */
    private static double growth(double[][][] symbol, double wave) {
        double last = 0;
        for (double lambda = 1e90; lambda > 1e-30; lambda /= 8) {
            double sign = determinantSign(symbol, lambda, wave);
            if (sign * last < 0) {
                return lambda;
            }
            last = sign == 0 || Double.isNaN(sign) ? last : sign;
        }
        return 0;
    }

    private static double determinantSign(double[][][] symbol, double lambda, double wave) {
        int n = symbol[0].length;
        double[][] a = new double[n][n];
        for (int f = 0; f < n; f++) {
            for (int g = 0; g < n; g++) {
                a[f][g] = lambda * symbol[0][f][g] + symbol[1][f][g] + wave * wave * symbol[2][f][g];
            }
        }
        double sign = 1;
        for (int k = 0; k < n && sign != 0; k++) {
            int column = k;
            int best = IntStream.range(k, n)
                    .boxed()
                    .max(Comparator.comparingDouble(i -> Math.abs(a[i][column])))
                    .orElseThrow();
            double[] pivot = a[best];
            a[best] = a[k];
            sign *= Math.signum(pivot[k]) * (best == k ? 1 : -1);
            for (int i = k + 1; i < n; i++) {
                Vectors.add(a[i], -a[i][k] / pivot[k], pivot);
            }
        }
        return sign;
    }
}
