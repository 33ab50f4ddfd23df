package dev.residuum.format;

import dev.residuum.core.formula.Names;
import dev.residuum.core.linear.SparseMatrix;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Reads Matrix Market: coordinate or array; real, integer or pattern; general, symmetric or skew-symmetric. */
final class MatrixMarket {
    private static final Pattern BANNER = Pattern.compile("%{1,2} ?MatrixMarket", Pattern.CASE_INSENSITIVE);
    private static final Pattern GAPS = Pattern.compile("[\\s;|\"]+");
    private static final Pattern GAPS_OR_COMMAS = Pattern.compile("[\\s;|\",]+");
    private static final Pattern CELL = Pattern.compile("\"[^\"]*+\"|[^\\s;|\",]++");

    private final Iterator<String> lines;
    private final int longest;
    private int line;

    private MatrixMarket(String text) {
        lines = text.lines().iterator();
        longest = text.length() + 100_000;
    }

    static boolean recognizes(String start) {
        return BANNER.matcher(start).find();
    }

    static SparseMatrix read(String text) {
        return new MatrixMarket(text).matrix();
    }

    private SparseMatrix matrix() {
        List<String> words = banner();
        boolean coordinate = word(words, 1, List.of("coordinate", "array")).equals("coordinate");
        if (words.contains("complex") || words.contains("hermitian")) {
            throw fault(
                    "the matrix is complex, and only real ones are solved. Write it as a real system of twice the size.");
        }
        boolean pattern = word(
                        words,
                        2,
                        coordinate
                                ? List.of("real", "double", "integer", "unsigned-integer", "pattern")
                                : List.of("real", "double", "integer", "unsigned-integer"))
                .equals("pattern");
        String symmetry =
                words.size() < 4 ? "general" : word(words, 3, List.of("general", "symmetric", "skew-symmetric"));
        int mirror = symmetry.equals("general") ? 0 : symmetry.equals("symmetric") ? 1 : -1;
        String[] size = next(coordinate ? 3 : 2);
        if (size == null) {
            throw fault("the file ends before the line that gives the size.");
        }
        int rows = whole(size[0], 1, longest, "the number of rows");
        int columns = whole(size[1], 1, longest, "the number of columns");
        if (mirror != 0 && rows != columns) {
            throw fault("a " + symmetry + " matrix is square, but this is " + rows + " × " + columns + ".");
        }
        long promised = coordinate
                ? whole(size[2], 0, Integer.MAX_VALUE, "the number of entries")
                : mirror == 0 ? (long) rows * columns : (long) rows * (rows + mirror) / 2;
        IntStream.Builder places = IntStream.builder();
        DoubleStream.Builder values = DoubleStream.builder();
        long count = 0;
        int i = mirror < 0 ? 0 : -1;
        int j = 0;
        for (String[] cells; (cells = next(!coordinate ? 1 : pattern ? 2 : 3)) != null; ) {
            if (++count > promised) {
                continue;
            }
            if (coordinate) {
                i = whole(cells[0], 1, rows, "the row") - 1;
                j = whole(cells[1], 1, columns, "the column") - 1;
            } else if (++i == rows) {
                j++;
                i = mirror == 0 ? 0 : mirror > 0 ? j : j + 1;
            }
            double value = pattern ? 1 : number(cells[cells.length - 1]);
            if (mirror < 0 && i == j && value != 0) {
                throw fault("a skew-symmetric matrix has zeros on its diagonal.");
            }
            places.add(i).add(j);
            values.add(value);
        }
        if (count != promised) {
            throw fault("the file ends after " + count + " entries, but its size line promises " + promised
                    + ". Send it whole, or correct that line.");
        }
        return assemble(rows, columns, places.build().toArray(), values.build().toArray(), mirror);
    }

    private static SparseMatrix assemble(int rows, int columns, int[] places, double[] values, int mirror) {
        SparseMatrix given = SparseMatrix.of(rows, columns, entries -> {
            for (int e = 0; e < values.length; e++) {
                entries.accept(places[2 * e], places[2 * e + 1], values[e]);
            }
        });
        return mirror == 0
                ? given
                : SparseMatrix.of(
                        rows,
                        columns,
                        entries -> given.forEach((i, j, a) -> {
                            if (i != j && given.find(j, i) >= 0) {
                                throw new FormatException(
                                        "Entries (" + (i + 1) + ", " + (j + 1) + ") and (" + (j + 1) + ", " + (i + 1)
                                                + ") are both given, but the header says that one mirrors the other. Keep one triangle, or write 'general'.");
                            }
                            entries.accept(i, j, a);
                            if (i != j) {
                                entries.accept(j, i, mirror * a);
                            }
                        }));
    }

    /** The words after the banner; whatever stands above it is a title. */
    private List<String> banner() {
        while (lines.hasNext()) {
            line++;
            String text = Text.plain(lines.next());
            Matcher found = BANNER.matcher(text);
            if (found.find()) {
                return List.of(split(GAPS_OR_COMMAS, text.substring(found.end()).toLowerCase(Locale.ROOT)));
            }
        }
        throw new FormatException(
                "There is no header. Start with a line such as '%%MatrixMarket matrix coordinate real general'.");
    }

    private String word(List<String> words, int index, List<String> allowed) {
        String word = index < words.size() ? words.get(index) : "";
        if (!allowed.contains(word)) {
            throw fault(
                    "'" + Names.shorten(word) + "' is not understood in the header. " + Names.suggest(word, allowed));
        }
        return word;
    }

    /** The next line of data. A comma is a separator only if the line would otherwise have too few cells. */
    private String @Nullable [] next(int expected) {
        while (lines.hasNext()) {
            line++;
            String text = Text.plain(lines.next());
            String[] loose = split(GAPS_OR_COMMAS, text);
            if (loose.length == 0 || loose[0].startsWith("%") || loose[0].startsWith("#")) {
                continue;
            }
            if (loose.length == expected) {
                return loose;
            }
            String[] cells = split(GAPS, text);
            cells = cells.length == expected
                    ? cells
                    : CELL.matcher(text)
                            .results()
                            .map(found -> found.group().replace("\"", ""))
                            .filter(cell -> !cell.isBlank())
                            .toArray(String[]::new);
            if (cells.length != expected) {
                throw fault("expected " + expected + " number(s), but found " + cells.length + " in '"
                        + Names.shorten(text.strip()) + "'. Check that the header describes the file.");
            }
            return cells;
        }
        return null;
    }

    private static String[] split(Pattern gaps, String text) {
        return gaps.splitAsStream(text).filter(cell -> !cell.isEmpty()).toArray(String[]::new);
    }

    private double number(String cell) {
        double value = Text.number(cell.replace(',', '.'));
        if (Double.isNaN(value)) {
            throw fault("'" + Names.shorten(cell) + "' is not a finite number. Write it as 1234.5 or 1.2345e3.");
        }
        return value;
    }

    private int whole(String cell, int least, int most, String what) {
        double value = number(cell);
        if (value != Math.rint(value) || value < least || value > most) {
            throw fault(what + " is " + Names.shorten(cell) + ", but must be a whole number from " + least + " to "
                    + most + ".");
        }
        return (int) value;
    }

    private FormatException fault(String cause) {
        return new FormatException("Line " + line + ": " + cause);
    }
}
