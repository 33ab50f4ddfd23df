package dev.residuum.format;

import dev.residuum.core.formula.Names;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Reads a table of numbers with any common separator, decimal mark and line end. Titles and headers above it, comments
 * and empty rows are passed over; where two readings would give different numbers, it stops and says so.
 */
final class CsvReader {
    private static final Pattern QUOTED = Pattern.compile("\"[^\"]*+\"");
    private static final Pattern STARTS_WITH_NUMBER =
            Pattern.compile("(?i)[\\s,;|\"']*+([-+]?+[.,]?+[0-9][-+0-9.,ed]*+|nan|null)([\\s,;|\"'].*|(?<=,).*)?+");
    /** A spreadsheet's error value, such as #DIV/0!, starts no comment. */
    private static final Pattern COMMENT = Pattern.compile("\\s*+#(?!N/A|[A-Z/0]{3,9}+[!?]).*+", Pattern.DOTALL);
    /** Two or more numbers after the first cell make a row of data with a fault, and no title. */
    private static final Pattern GOES_ON_WITH_NUMBERS =
            Pattern.compile("[^,;|\\t]*+([,;|\\t][ \"]*+[-+]?+\\.?+[0-9][-+0-9.eE]*+[ \"]*+){2,9}+([,;|\\t].*)?+");

    private static final Pattern MAYBE_THOUSANDS = Pattern.compile("[-+]?[1-9][0-9]{0,2}[.,][0-9]{3}");
    private static final Pattern DECIMAL_COMMA = Pattern.compile("[-+]?[0-9]++(,[0-9]++)?+([eE][-+]?[0-9]++)?+");
    private static final Pattern SPACES = Pattern.compile(" +");

    private record Line(int number, String text) {}

    private final String text;
    private final char separator;
    private final char mark;

    private CsvReader(String text, @Nullable Character givenMark) {
        this.text = text;
        separator = separator(givenMark);
        mark = givenMark != null ? givenMark : decimalMark();
    }

    static NumberArray read(String text, @Nullable Character decimalMark) {
        return new CsvReader(text, decimalMark).table();
    }

    /** The lines from the first that starts with a number. They are cut afresh each time, which keeps memory small. */
    private Stream<Line> lines() {
        AtomicInteger count = new AtomicInteger();
        return text.lines()
                .map(line -> new Line(count.incrementAndGet(), Text.plain(line)))
                .filter(line -> !line.text.chars().allMatch(c -> " \t,;|\"".indexOf(c) >= 0)
                        && !COMMENT.matcher(line.text).matches())
                .dropWhile(line -> !STARTS_WITH_NUMBER.matcher(line.text).matches()
                        && !GOES_ON_WITH_NUMBERS.matcher(line.text).matches());
    }

    private char separator(@Nullable Character givenMark) {
        List<String> sample = lines().limit(1000)
                .map(line -> QUOTED.matcher(line.text).replaceAll("0").strip())
                .toList();
        for (char candidate : new char[] {';', '|'}) {
            if (sample.stream().anyMatch(line -> line.indexOf(candidate) >= 0)) {
                return candidate;
            }
        }
        if (sample.stream().anyMatch(line -> line.matches(".*[^,\\s] *\t.*"))
                && sample.stream().noneMatch(line -> line.matches(".*\t *,.*"))) {
            return '\t';
        }
        boolean spaced = sample.stream()
                .allMatch(line -> SPACES.splitAsStream(line)
                        .allMatch(cell -> DECIMAL_COMMA.matcher(cell).matches()));
        // "1,5" alone on every line could be two columns; it is one if some line lacks the comma or has more such
        // numbers.
        boolean commaIsMark = Objects.equals(givenMark, ',')
                || (givenMark == null
                        && spaced
                        && sample.stream().anyMatch(line -> !line.matches("[-+]?[0-9]+,(0|[1-9][0-9]*)")));
        return !commaIsMark && sample.stream().anyMatch(line -> line.indexOf(',') >= 0) ? ',' : ' ';
    }

    private List<String> cells(Line line) {
        List<String> cells = new ArrayList<>();
        String row = separator == ' ' ? line.text.replace('\t', ' ') : line.text;
        boolean quoted = false;
        for (int i = 0, start = 0; i <= row.length(); i++) {
            if (i == row.length() || (row.charAt(i) == separator && !quoted)) {
                String cell = row.substring(start, i)
                        .replace("\"", "")
                        .replace("'", "")
                        .strip();
                if (separator != ' ' || !cell.isEmpty()) {
                    cells.add(cell);
                }
                start = i + 1;
            } else if (row.charAt(i) == '"') {
                quoted = !quoted;
            }
        }
        while (!cells.isEmpty() && cells.get(cells.size() - 1).isEmpty()) {
            cells.remove(cells.size() - 1);
        }
        return cells;
    }

    /** The last mark of the first number that leaves no doubt. */
    private char decimalMark() {
        String doubt = null;
        for (Iterator<Line> lines = lines().iterator(); lines.hasNext(); ) {
            Line line = lines.next();
            for (String cell : cells(line)) {
                int last = Math.max(cell.lastIndexOf('.'), cell.lastIndexOf(','));
                if (last < 0 || cell.indexOf(cell.charAt(last)) < last) {
                    continue;
                }
                if (!MAYBE_THOUSANDS.matcher(cell).matches() || (cell.charAt(last) == '.' && separator != ';')) {
                    return cell.charAt(last);
                }
                doubt = doubt != null
                        ? doubt
                        : "Line " + line.number + ": in '" + cell
                                + "' the mark may be a decimal mark or a thousands separator. Upload with ?decimal=comma or ?decimal=point.";
            }
        }
        if (doubt != null) {
            throw new FormatException(doubt);
        }
        return '.';
    }

    private NumberArray table() {
        DoubleStream.Builder values = DoubleStream.builder();
        int rows = 0;
        int columns = -1;
        int skipped = -1;
        boolean indexed = false;
        for (Iterator<Line> lines = lines().iterator(); lines.hasNext(); ) {
            Line line = lines.next();
            List<String> cells = cells(line);
            if (skipped < 0 && isIndexHeader(cells)) {
                skipped = 1;
                indexed = true;
                continue;
            }
            skipped = skipped >= 0
                    ? skipped
                    : (int) cells.stream().takeWhile(String::isEmpty).count();
            columns = columns >= 0 ? columns : cells.size();
            if (cells.size() != columns) {
                throw new FormatException(
                        "Line " + line.number + " has " + cells.size() + " value(s), but the first row has " + columns
                                + ". Give every row the same number, and remove totals and notes.");
            }
            if (!indexed && cells.subList(0, skipped).stream().anyMatch(cell -> !cell.isEmpty())) {
                throw new FormatException(
                        "Line " + line.number
                                + " has a value where the first row starts with an empty cell. Fill that cell, with nan for a node outside the domain.");
            }
            for (int c = skipped; c < columns; c++) {
                values.add(number(cells.get(c), line, c));
            }
            rows++;
        }
        if (rows == 0 || columns <= skipped) {
            throw new FormatException(
                    "The file has no row of numbers. Remove any column of text, and send CSV, .npy or Matrix Market as the body, with curl's --data-binary @file.");
        }
        return new NumberArray(
                new int[] {rows, columns - skipped}, values.build().toArray());
    }

    /** The header that pandas writes above a numbered first column: an empty cell, then 0, 1, 2 … */
    private static boolean isIndexHeader(List<String> cells) {
        return cells.size() > 1
                && IntStream.range(0, cells.size())
                        .allMatch(c -> cells.get(c).equals(c == 0 ? "" : Integer.toString(c - 1)));
    }

    private double number(String cell, Line line, int column) {
        double value = cell.indexOf(mark == '.' ? ',' : '.') < 0 ? Text.number(cell.replace(mark, '.')) : Double.NaN;
        if (!Double.isNaN(value) || cell.equalsIgnoreCase("nan") || cell.equalsIgnoreCase("null")) {
            return value;
        }
        String grouping = mark == '.' ? "[, ]" : "[. ]";
        if (cell.length() < 40
                && cell.matches("[-+]?[1-9][0-9]{0,2}(" + grouping + "[0-9]{3})+([" + mark + "][0-9]*)?")) {
            return Text.number(cell.replaceAll(grouping, "").replace(mark, '.'));
        }
        throw new FormatException("Line " + line.number + ", column " + (column + 1) + ": '" + Names.shorten(cell)
                + "' is not a number with '" + mark
                + "' as its decimal mark. Write a number, or nan for a node outside the domain.");
    }
}
