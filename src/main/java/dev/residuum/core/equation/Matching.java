package dev.residuum.core.equation;

import dev.residuum.core.formula.Slots;
import dev.residuum.core.kernel.Checkpoint;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** Gives each field the row that determines it: the one with its second derivatives, else its rate, a slope, or its value. */
final class Matching {
    private static final int DIFFUSION = 1000;
    private static final int DISPERSION = 500;
    private static final int RATE = 100;
    private static final int SLOPE = 10;
    private static final int VALUE = 1;
    private static final int ABSENT = -1_000_000;

    private Matching() {}

    /** The rows in the order of their fields. A row may be left with a field that it does not hold. */
    static List<Row> of(List<Row> rows) {
        int n = rows.size();
        int[][] weights = new int[n][n];
        for (int field = 0; field < n; field++) {
            for (int row = 0; row < n; row++) {
                weights[field][row] =
                        weight(rows.get(row), field) + (disperses(rows, rows.get(row), field) ? DISPERSION : 0);
            }
        }
        int[] chosen = IntStream.range(0, n).toArray();
        while (improve(weights, chosen)) {
            Checkpoint.pass();
        }
        return Arrays.stream(chosen).mapToObj(rows::get).toList();
    }

    /** Whether the field is a second derivative whose slope is the row's highest term, on every axis along which the row diffuses. */
    private static boolean disperses(List<Row> rows, Row row, int field) {
        return row.moves(field)
                && rows.stream()
                        .anyMatch(definition -> definition.defines() == field
                                && IntStream.range(0, rows.size()).anyMatch(definition::diffuses))
                && IntStream.range(0, row.flux().size())
                        .allMatch(axis -> row.moves(field, axis)
                                || IntStream.range(0, rows.size()).noneMatch(other -> row.diffuses(other, axis)));
    }

    static boolean holds(Row row, int field) {
        return weight(row, field) > 0;
    }

    private static int weight(Row row, int field) {
        int weight = (row.diffuses(field) ? DIFFUSION : 0)
                + (row.pointwise().uses(Derivatives.rateOf(field)) ? RATE : 0)
                + (row.moves(field) ? SLOPE : 0)
                + (row.pointwise().uses(Slots.value(field, Slots.Kind.STATE)) ? VALUE : 0);
        return weight == 0 ? ABSENT : weight;
    }

    /** Klein's method: passes rows round a cycle of fields that gains weight, found by Bellman and Ford's; false if there is none. */
    private static boolean improve(int[][] weights, int[] chosen) {
        int n = chosen.length;
        long[] gain = new long[n];
        int[] taker = new int[n];
        int last = -1;
        for (int round = 0; round < n; round++) {
            last = -1;
            for (int from = 0; from < n; from++) {
                for (int to = 0; to < n; to++) {
                    long through = gain[from] + weights[from][chosen[to]] - weights[to][chosen[to]];
                    if (through > gain[to]) {
                        gain[to] = through;
                        taker[to] = from;
                        last = to;
                    }
                }
            }
            if (last < 0) {
                return false;
            }
        }
        for (int round = 0; round < n; round++) {
            last = taker[last];
        }
        int[] before = chosen.clone();
        int field = last;
        do {
            chosen[taker[field]] = before[field];
            field = taker[field];
        } while (field != last);
        return true;
    }
}
