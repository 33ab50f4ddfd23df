package dev.residuum.format;

import dev.residuum.core.formula.Names;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Reads a table of numbers with any common separator, decimal mark and line end. Titles and
 * comments are passed over; where two readings would give different numbers, it stops and says so.
 */
final class CsvReader {
    private static final Pattern QUOTED = Pattern.compile("\"[^\"]*+\"");
    private static final Pattern STARTS_WITH_NUMBER = Pattern.compile(
            "(?i)[\\s,;|\"']*+([-+]?+[.,]?+[0-9][-+0-9.,ed]*+|[-+]?nan|null|#?n/?a)([\\s,;|\"'].*|(?<=,).*)?+");
    /** A spreadsheet's error value, such as #DIV/0!, starts no comment. */
    private static final Pattern COMMENT = Pattern.compile("\\s*+#(?!N/A|[A-Z/0]{3,9}+[!?]).*+", Pattern.DOTALL);
    /** Two or more numbers after the first cell make a row of data with a fault, and no title. */
    private static final Pattern GOES_ON_WITH_NUMBERS =
            Pattern.compile("[^,;|\\t]*+([,;|\\t][ \"]*+[-+]?+\\.?+[0-9][-+0-9.eE]*+[ \"]*+){2,9}+([,;|\\t].*)?+");

    private static final Pattern MAYBE_THOUSANDS = Pattern.compile("[-+]?[1-9][0-9]{0,2}[.,][0-9]{3}");
    private static final Pattern DECIMAL_COMMA = Pattern.compile("[-+]?[0-9]++(,[0-9]++)?+([eE][-+]?[0-9]++)?+");
    private static final Pattern SPACES = Pattern.compile(" +");

    /** Two names with a comma between them, as "x,k"; "Length, m" is one name. */
    private static final Pattern TWO_NAMES = Pattern.compile("[^,]*[^,\\s],[^,\\s][^,]*+|(?i:[xyzrt]|time), [^,]++");

    private static final Pattern ENDS_WITH_NUMBER = Pattern.compile(".*[,;|\\t][ \"]*+[-+]?+[0-9][-+0-9.eE]*+[ \"]*+");
    private static final int MOST_TITLES = 10_000;

    private record Line(int number, String text) {}

    private final String text;
    /** The number of the first line that is no title. */
    private final int start;
    /** The last line of text above that one; it may be a comment. */
    private final String heading;

    private final char separator;
    private final char mark;

    private CsvReader(String text, @Nullable Character givenMark) {
        this.text = text;
        start = all().filter(line -> !isBlank(line) && !isComment(line))
                .filter(line -> STARTS_WITH_NUMBER.matcher(line.text).matches()
                        || GOES_ON_WITH_NUMBERS.matcher(line.text).matches())
                .mapToInt(Line::number)
                .findFirst()
                .orElse(Integer.MAX_VALUE);
        List<Line> above = all().takeWhile(line -> line.number < start)
                .filter(line -> !isBlank(line) && !line.text.startsWith("sep="))
                .limit(MOST_TITLES)
                .toList();
        List<String> texts = Stream.concat(
                        above.stream().filter(CsvReader::isComment),
                        above.stream().filter(line -> !isComment(line)))
                .map(line -> line.text.replaceFirst("^\\s*+[#%]\\s*+", ""))
                .toList();
        int last = texts.size() - 1;
        // A line of units may stand between the names and the numbers.
        heading = last < 0
                ? ""
                : texts.get(
                        last > 0 && namesAnAxis(texts.get(last - 1)) && !namesAnAxis(texts.get(last))
                                ? last - 1
                                : last);
        if (last > 0
                && !isComment(above.get(last))
                && namesAnAxis(texts.get(last - 1))
                && ENDS_WITH_NUMBER.matcher(texts.get(last)).matches()) {
            throw new FormatException("Line " + above.get(last).number + ": '" + Names.shorten(texts.get(last))
                    + "' stands below the header, and does not start with a number. Correct it, or remove the line.");
        }
        separator = separator(givenMark);
        mark = givenMark != null ? givenMark : decimalMark();
    }

    static Contents read(String text, @Nullable Character decimalMark, Uploads.@Nullable Labels labels) {
        CsvReader reader = new CsvReader(text, decimalMark);
        SheetBuilder sheet = new SheetBuilder(reader.cells(new Line(0, reader.heading)), labels, reader::number);
        // Blank rows above the numbers may be land, unless they set off a title.
        reader.all()
                .filter(line -> (line.number >= reader.start || reader.heading.isEmpty())
                        && !line.text.chars().allMatch(c -> c == ' ')
                        && !isComment(line)
                        && !line.text.startsWith("sep="))
                .forEach(line -> sheet.add(line.number, isBlank(line) ? List.of() : reader.cells(line)));
        return sheet.contents();
    }

    /** The lines are cut afresh each time, which keeps memory small. */
    private Stream<Line> all() {
        AtomicInteger count = new AtomicInteger();
        return text.lines().map(line -> new Line(count.incrementAndGet(), Text.plain(line)));
    }

    private static boolean namesAnAxis(String line) {
        List<String> names = List.of(line.replace("\"", "").split("[,;|\\t]", -1));
        return names.size() > 1 && names.stream().anyMatch(name -> Coordinate.axisOf(name) >= 0);
    }

    private static boolean isBlank(Line line) {
        return line.text.chars().allMatch(c -> " \t,;|\"".indexOf(c) >= 0);
    }

    private static boolean isComment(Line line) {
        return COMMENT.matcher(line.text).matches();
    }

    /** The lines that hold numbers. */
    private Stream<Line> lines() {
        return all().filter(line -> line.number >= start && !isBlank(line) && !isComment(line));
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
        if (TWO_NAMES.matcher(heading.strip()).matches()
                && sample.stream().allMatch(line -> line.matches("[^,\\s]*+,[^,]*+"))) {
            if (Objects.equals(givenMark, ',')) {
                throw new FormatException(
                        "The header '" + Names.shorten(heading)
                                + "' names two columns, so the commas separate them and are no decimal marks. Upload it without ?decimal=comma.");
            }
            return ',';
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

    private double number(String cell, int line, int column) {
        double value = cell.indexOf(mark == '.' ? ',' : '.') < 0 ? Text.number(cell.replace(mark, '.')) : Double.NaN;
        if (!Double.isNaN(value)) {
            return value;
        }
        String grouping = mark == '.' ? "[, ]" : "[. ]";
        if (cell.length() < 40
                && cell.matches("[-+]?[1-9][0-9]{0,2}(" + grouping + "[0-9]{3})+([" + mark + "][0-9]*)?")) {
            return Text.number(cell.replaceAll(grouping, "").replace(mark, '.'));
        }
        throw new FormatException("Line " + line + ", column " + (column + 1) + ": '" + Names.shorten(cell)
                + "' is not a number with '" + mark + "' as its decimal mark. "
                + (cell.matches("[0-9]{1,4}([-/.:][0-9]{1,4}){2}.*|[0-9]{1,2}:[0-9]{2}")
                        ? "Write dates and times as the time since the start, in the problem's unit."
                        : "Write a number, or leave a missing value empty."));
    }
}
