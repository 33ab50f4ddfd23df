package dev.residuum.format;

import dev.residuum.core.formula.Names;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** Reads an ESRI ASCII grid. Its rows run from north to south, and its values lie at the centres of its cells. */
final class EsriReader {
    private static final Pattern START = Pattern.compile("(?im)^[\\s\"]*+n(cols|rows)[\\s,;\"]++[0-9]");
    private static final Pattern GAPS = Pattern.compile("[\\s;|\"]+");
    private static final Pattern GAPS_OR_COMMAS = Pattern.compile("[\\s;|\",]+");
    private static final List<String> KEYS = List.of(
            "ncols",
            "nrows",
            "xllcorner",
            "yllcorner",
            "xllcenter",
            "yllcenter",
            "cellsize",
            "dx",
            "dy",
            "nodata_value");

    private final Map<String, Double> header = new HashMap<>();
    private final DoubleStream.Builder values = DoubleStream.builder();
    private Pattern gaps = GAPS;
    private boolean inValues;
    private int line;

    private EsriReader() {}

    static boolean recognizes(String start) {
        return START.matcher(start).find() && start.toLowerCase(Locale.ROOT).contains("xllc");
    }

    static Contents read(String text) {
        EsriReader reader = new EsriReader();
        text.lines().map(Text::plain).forEach(reader::take);
        return new Contents("esri-ascii", List.of(reader.variable()));
    }

    private void take(String text) {
        line++;
        if (header.isEmpty() && !START.matcher(text).find()) {
            return;
        }
        // A comma is a decimal mark, unless it follows the first key.
        gaps = header.isEmpty() && text.contains(",") ? GAPS_OR_COMMAS : gaps;
        List<String> cells =
                gaps.splitAsStream(text).filter(cell -> !cell.isEmpty()).toList();
        String key =
                cells.isEmpty() ? "" : cells.get(0).toLowerCase(Locale.ROOT).replace("centre", "center");
        if (!inValues && KEYS.contains(key) && cells.size() == 2) {
            header.put(key, number(cells.get(1)));
        } else if (!key.startsWith("#")) {
            inValues |= !cells.isEmpty();
            cells.forEach(cell -> values.add(number(cell)));
        }
    }

    private double number(String cell) {
        double value = Text.number(cell.replace(',', '.'));
        if (Double.isNaN(value) && !SheetBuilder.isMissing(cell)) {
            throw new FormatException("Line " + line + " of the ESRI grid: '" + Names.shorten(cell)
                    + "' is not a number. Correct it; the header's keys are " + String.join(", ", KEYS) + ".");
        }
        return value;
    }

    private double need(String key, String other) {
        double value = header.getOrDefault(key, header.getOrDefault(other, Double.NaN));
        if (Double.isNaN(value)) {
            throw new FormatException("The ESRI grid's header gives no number for '" + key + "'. Add that line.");
        }
        return value;
    }

    private Variable variable() {
        double[] cells = values.build().toArray();
        int columns = (int) need("ncols", "");
        int rows = (int) need("nrows", "");
        if (columns < 1 || rows < 1 || (long) columns * rows != cells.length) {
            throw new FormatException("The ESRI grid's header promises " + rows + " × " + columns
                    + " values, and the file has " + cells.length + ". Send it whole, with curl's --data-binary.");
        }
        // The format's own default is −9999. The header may give a float's mark with other digits than the cells do.
        float noData = header.getOrDefault("nodata_value", -9999.0).floatValue();
        Arrays.setAll(
                cells,
                i -> Math.abs(cells[i] - noData) <= (Math.abs(noData) > 1e30 ? 1e-5 * Math.abs(noData) : 0)
                                || (float) cells[i] == noData
                        ? Double.NaN
                        : cells[i]);
        double dx = need("cellsize", "dx");
        double dy = need("cellsize", "dy");
        if (dx <= 0 || dy <= 0) {
            throw new FormatException("The ESRI grid's 'cellsize' must be greater than 0.");
        }
        double west = need("xllcorner", "xllcenter") + (header.containsKey("xllcorner") ? dx / 2 : 0);
        double south = need("yllcorner", "yllcenter") + (header.containsKey("yllcorner") ? dy / 2 : 0);
        return Variable.arranged(
                "value",
                List.of(
                        Variable.Dimension.of(
                                "y",
                                1,
                                IntStream.range(0, rows)
                                        .mapToDouble(row -> south + (rows - 1 - row) * dy)
                                        .toArray()),
                        Variable.Dimension.of("x", 0, Coordinate.evenly(west, dx, columns))),
                cells);
    }
}
