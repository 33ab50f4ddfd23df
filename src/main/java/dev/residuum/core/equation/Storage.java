package dev.residuum.core.equation;

import dev.residuum.core.formula.Expr;
import dev.residuum.core.formula.Slots;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** What a system of laws conserves, Q(w), as formulas of its fields w; and the inverse of ∂Q/∂w, by Gauss and Jordan. */
public final class Storage {
    private final List<Expr> stored;
    private final Expr[][] inverse;
    private final List<Expr> pivots = new ArrayList<>();

    /** No rows are exchanged, so each formula should depend most on the field of its own index. */
    public Storage(List<Expr> stored) {
        this.stored = stored;
        int n = stored.size();
        Expr[][] rows = new Expr[n][2 * n];
        for (int i = 0; i < n; i++) {
            for (int j = 0; j < n; j++) {
                rows[i][j] = stored.get(i).derivative(slot(j));
                rows[i][n + j] = i == j ? Expr.ONE : Expr.ZERO;
            }
        }
        for (int k = 0; k < n; k++) {
            Expr[] own = rows[k];
            pivots.add(own[k]);
            Expr reciprocal = Expr.ONE.over(own[k]);
            Arrays.setAll(own, j -> own[j].times(reciprocal));
            for (int i = 0; i < n; i++) {
                Expr[] other = rows[i];
                Expr factor = i == k ? Expr.ZERO : other[k];
                Arrays.setAll(other, j -> other[j].minus(factor.times(own[j])));
            }
        }
        inverse = Arrays.stream(rows)
                .map(row -> Arrays.copyOfRange(row, n, 2 * n))
                .toArray(Expr[][]::new);
    }

    private static int slot(int field) {
        return Slots.value(field, Slots.Kind.STATE);
    }

    /** Whether the fields themselves are conserved. */
    public boolean isPlain() {
        return IntStream.range(0, stored.size()).allMatch(field -> of(field).equals(Expr.variable(slot(field))));
    }

    public Expr of(int field) {
        return stored.get(field);
    }

    /** Their product is the determinant of ∂Q/∂w. Where one changes its sign, the fields no longer follow from Q. */
    public List<Expr> pivots() {
        return pivots;
    }

    /** The change of a field for small changes of what is stored. */
    public Expr change(int field, List<Expr> changes) {
        return IntStream.range(0, stored.size())
                .mapToObj(k -> inverse[field][k].times(changes.get(k)))
                .reduce(Expr.ZERO, Expr::plus);
    }

    /** The derivative of a formula of the fields by one of the stored quantities. */
    public Expr derivative(Expr formula, int by) {
        return bySlope(formula, by, -1);
    }

    /** The same by that quantity's slope along an axis, for a formula that is linear in the slopes. */
    public Expr bySlope(Expr formula, int by, int axis) {
        return IntStream.range(0, stored.size())
                .filter(k -> !inverse[k][by].isZero())
                .mapToObj(k -> formula.derivative(Slots.derivative(k, Slots.Kind.STATE, axis))
                        .times(inverse[k][by]))
                .reduce(Expr.ZERO, Expr::plus);
    }
}
