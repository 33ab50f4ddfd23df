package dev.residuum.format;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A table of numbers whose edges may or may not be data. A row or column of empty cells may be padding or land, and a first row or
 * column that counts may be a label.
 *
 * @param header the names of the columns, if it has them
 * @param emptyIsMissing whether there are empty cells among the numbers, which shows how this file writes a missing value
 * @param settled whether the upload said which labels there are
 */
record Sheet(
        NumberArray cells,
        List<String> header,
        BitSet blankRows,
        BitSet blankColumns,
        boolean emptyIsMissing,
        boolean settled) {
    /** The rows and the columns of one way to read it. */
    record Reading(int[] rows, int[] columns) {
        int[] shape() {
            return new int[] {rows.length, columns.length};
        }
    }

    double at(int row, int column) {
        return cells.values()[row * cells.shape()[1] + column];
    }

    /** The reading that holds where no grid decides. */
    Reading usual() {
        return emptyIsMissing ? new Reading(kept(0, 0).get(0), kept(1, 0).get(0)) : filled();
    }

    /** Without any blank row, or blank column at a side. */
    Reading filled() {
        return new Reading(
                IntStream.range(0, cells.shape()[0])
                        .filter(row -> !blankRows.get(row))
                        .toArray(),
                kept(1, 3).get(0));
    }

    /** The rows or columns without the blank ones at the start (bit 0 of the choice) and at the end (bit 1), and then without one more at the end. */
    private List<int[]> kept(int index, int choice) {
        BitSet blank = index == 0 ? blankRows : blankColumns;
        int length = cells.shape()[index];
        int from = (choice & 1) == 0 ? 0 : blank.nextClearBit(0);
        int to = (choice & 2) == 0 ? length : blank.previousClearBit(length - 1) + 1;
        return List.of(
                IntStream.range(from, to).toArray(),
                IntStream.range(from, blank.get(to - 1) ? to - 1 : to).toArray());
    }

    NumberArray array(Reading reading) {
        if (Arrays.equals(reading.shape(), cells.shape())) {
            return cells;
        }
        return new NumberArray(
                reading.shape(),
                Arrays.stream(reading.rows)
                        .boxed()
                        .flatMapToDouble(row -> Arrays.stream(reading.columns).mapToDouble(column -> at(row, column)))
                        .toArray());
    }

    double[] column(Reading reading, int column) {
        return Arrays.stream(reading.rows)
                .mapToDouble(row -> at(row, reading.columns[column]))
                .toArray();
    }

    double[] row(Reading reading, int row) {
        return Arrays.stream(reading.columns)
                .mapToDouble(column -> at(reading.rows[row], column))
                .toArray();
    }

    /** Whether numbers run 0, 1, 2 … or 1, 2, 3 … from an index on. */
    static boolean counts(double[] numbers, int from) {
        return numbers.length > from
                && (numbers[from] == 0 || (numbers[from] == 1 && numbers.length > from + 1))
                && IntStream.range(from, numbers.length).allMatch(i -> numbers[i] == numbers[from] + i - from);
    }

    /** A reading without its first row, its first column, or both, as far as they count. */
    List<Reading> withoutCounting(Reading reading) {
        List<Reading> readings = new ArrayList<>();
        for (int choice = 1; choice <= 3 && !settled; choice++) {
            int top = choice & 1;
            int left = choice >> 1;
            if (reading.rows.length > top
                    && reading.columns.length > left
                    && (top == 0 || counts(row(reading, 0), left))
                    && (left == 0 || counts(column(reading, 0), top))) {
                readings.add(new Reading(
                        Arrays.copyOfRange(reading.rows, top, reading.rows.length),
                        Arrays.copyOfRange(reading.columns, left, reading.columns.length)));
            }
        }
        return readings;
    }

    /** The first reading that has a shape; those that keep every number come before those that drop labels. */
    Optional<NumberArray> fitting(int[] wanted) {
        List<Reading> whole = new ArrayList<>(List.of(usual(), filled()));
        for (int choice = 0; choice < 16 && !(blankRows.isEmpty() && blankColumns.isEmpty()); choice++) {
            for (int[] columns : kept(1, choice >> 2)) {
                whole.add(new Reading(kept(0, choice & 3).get(0), columns));
            }
        }
        return Stream.concat(whole.stream(), whole.stream().flatMap(reading -> withoutCounting(reading).stream()))
                .filter(reading -> NumberArray.fits(reading.shape(), wanted))
                .findFirst()
                .map(this::array);
    }
}
