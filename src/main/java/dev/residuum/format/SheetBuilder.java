package dev.residuum.format;

import dev.residuum.core.formula.Names;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Collects the rows of a table, sets its labels apart, and notes which of its rows and columns are blank. */
final class SheetBuilder {
    private static final Pattern MISSING = Pattern.compile("(?i)|[-+]?nan(\\(ind\\))?|null|none|missing|<?na>?|#?n/a");
    private static final int MOST_BLANK_COLUMNS = 100_000;

    /** Turns the text of a cell into its number, or says why it is none. */
    interface Numbers {
        double of(String cell, int line, int column);
    }

    private record Row(int line, int length) {}

    /** The first cell of a column of text. */
    private record Note(String text, int line) {}

    private final Uploads.@Nullable Labels given;
    private final Numbers numbers;
    private final Allowance allowance = new Allowance(Long.MAX_VALUE);
    private final DoubleStream.Builder values = DoubleStream.builder();
    private final IntStream.Builder lengths = IntStream.builder();
    private final BitSet blankRows = new BitSet();
    private final BitSet filledColumns = new BitSet();
    private final List<String> labels = new ArrayList<>();
    private final Map<Integer, Note> notes = new HashMap<>();
    private List<String> header;
    private @Nullable String corner;
    private boolean indexed;
    private boolean started;
    private int cornerLine;
    private int rows;
    private int width;
    private Row shortest = new Row(0, Integer.MAX_VALUE);
    private Row longest = new Row(0, 0);
    private int fewestFilled = Integer.MAX_VALUE;

    /** The header is the last line of text above the numbers, which may also be a title. */
    SheetBuilder(List<String> header, Uploads.@Nullable Labels given, Numbers numbers) {
        this.header = header;
        this.given = given;
        this.numbers = numbers;
    }

    static boolean isMissing(String cell) {
        return cell.isEmpty()
                || (!Character.isDigit(cell.charAt(cell.length() - 1))
                        && MISSING.matcher(cell).matches());
    }

    private static int filled(List<String> cells) {
        int end = cells.size();
        while (end > 0 && cells.get(end - 1).isEmpty()) {
            end--;
        }
        return end;
    }

    private List<String> without(List<String> cells) {
        return notes.isEmpty()
                ? cells
                : IntStream.range(0, cells.size())
                        .filter(c -> !notes.containsKey(c))
                        .mapToObj(cells::get)
                        .toList();
    }

    void add(int line, List<String> all) {
        boolean first = !started && filled(all) > 0;
        started |= first;
        if (first && isLabelRow(all, line)) {
            return;
        }
        List<String> own = all.subList(indexed ? Math.min(1, all.size()) : 0, all.size());
        // A number further down shows that the text at the top of a column was a fault.
        notes.forEach((column, note) -> {
            if (column < own.size() && !Double.isNaN(Text.number(own.get(column).replace(',', '.')))) {
                numbers.of(note.text, note.line, column);
            }
        });
        List<String> cells = without(own);
        int end = filled(cells);
        int count = 0;
        for (int c = 0; c < end; c++) {
            String cell = cells.get(c);
            values.add(
                    isMissing(cell) || (first && c == 0 && corner != null)
                            ? Double.NaN
                            : numbers.of(cell, line, c + (indexed ? 1 : 0)));
            if (!cell.isEmpty()) {
                filledColumns.set(c);
                count++;
            }
        }
        allowance.take(end + 1.0, 0);
        lengths.add(end);
        blankRows.set(rows++, end == 0);
        if (end > 0) {
            width = Math.max(width, Math.min(cells.size(), end + MOST_BLANK_COLUMNS));
            shortest = cells.size() < shortest.length ? new Row(line, cells.size()) : shortest;
            longest = end > longest.length ? new Row(line, end) : longest;
            fewestFilled = Math.min(fewestFilled, count);
        }
    }

    /** Looks at the first row that is not blank, and settles which labels there are. */
    private boolean isLabelRow(List<String> cells, int line) {
        boolean labelRow;
        String first = cells.get(0);
        int end = filled(cells);
        boolean text = !isMissing(first)
                && !first.matches("(?is)[-+.,#(]*[0-9].*|#.*|[-+]?inf(inity)?|(?!unnamed).* [-+]?[0-9.,]+");
        if (given != null) {
            indexed = given == Uploads.Labels.COLUMN || given == Uploads.Labels.BOTH;
            labelRow = header.isEmpty() && (given == Uploads.Labels.ROW || given == Uploads.Labels.BOTH);
        } else {
            // pandas leaves the cell above its index empty, and R's write.table leaves it out.
            labelRow = end > 1
                    && (filled(header) != end || header.get(0).isEmpty())
                    && (first.isEmpty()
                            || (text && SheetLayouts.axisOfCorner(first) < 0 && !first.matches("(?s).*[\\\\/].*")))
                    && IntStream.range(1, end).allMatch(c -> cells.get(c).equals(Integer.toString(c - 1)));
            boolean index = text || first.equals("0") || first.equals("1");
            indexed = labelRow
                    || (index
                            && end > 1
                            && ((filled(header) == end
                                            && header.get(0).matches("(?i)|index|unnamed: 0")
                                            && !header.get(1).isEmpty())
                                    || (filled(header) == end - 1
                                            && end > 2
                                            && header.get(0).matches("[VX]1"))));
            corner = !indexed && (text || first.isEmpty()) && end > 2 ? first : null;
            cornerLine = line;
        }
        if (indexed && !header.isEmpty() && filled(header) >= end) {
            header = header.subList(1, header.size());
        }
        if (labelRow || filled(header) != end - (indexed ? 1 : 0)) {
            header = List.of();
        } else {
            labels.add("The line above the numbers was taken as the names of the columns.");
        }
        for (int c = 1; c < header.size() && c < end - (indexed ? 1 : 0); c++) {
            String cell = cells.get(c + (indexed ? 1 : 0));
            if (!isMissing(cell) && Character.isLetter(cell.charAt(0)) && !cell.matches("(?i)inf(inity)?")) {
                notes.put(c, new Note(cell, line));
                labels.add("The column '" + Names.shorten(header.get(c)) + "' holds text, and was left out.");
            }
        }
        header = without(header);
        if (labelRow) {
            labels.add("The first row was taken as a label.");
        }
        if (indexed) {
            labels.add("The first column was taken as a label.");
        }
        return labelRow;
    }

    Contents contents() {
        if (filledColumns.isEmpty()) {
            throw new FormatException(
                    "The file has no row of numbers. Remove any column of text, and send the file with curl's --data-binary @file.");
        }
        if (shortest.length < longest.length) {
            Row later = shortest.line > longest.line ? shortest : longest;
            Row earlier = shortest.line > longest.line ? longest : shortest;
            throw new FormatException(
                    "Line " + later.line + " has " + later.length + " value(s), but line " + earlier.line + " has "
                            + earlier.length + ". Give every row the same number, and remove totals and notes.");
        }
        double[] packed = values.build().toArray();
        double[] cells = new double[new Allowance(Long.MAX_VALUE).take((double) rows * width, 0)];
        Arrays.fill(cells, Double.NaN);
        int[] ends = lengths.build().toArray();
        for (int row = 0, from = 0; row < rows; from += ends[row++]) {
            System.arraycopy(packed, from, cells, row * width, ends[row]);
        }
        BitSet blankColumns = (BitSet) filledColumns.clone();
        blankColumns.flip(0, width);
        Sheet sheet = new Sheet(
                new NumberArray(new int[] {rows, width}, cells),
                header,
                blankRows,
                blankColumns,
                fewestFilled < filledColumns.cardinality(),
                given != null);
        Contents contents =
                SheetLayouts.of(sheet, Double.isNaN(sheet.row(sheet.filled(), 0)[0]) ? corner : null, labels);
        if (corner != null && !corner.isEmpty() && contents.guessed()) {
            // Text in the corner is a fault, unless coordinates run along both margins.
            numbers.of(corner, cornerLine, 0);
        }
        return contents;
    }
}
