package dev.residuum.format;

import dev.residuum.core.grid.Grid;
import dev.residuum.core.linear.SparseMatrix;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Tells an uploaded file's format from its content, reads it whole, and says how it was read. */
public final class Uploads {
    /** Which edges of a table are labels. */
    public enum Labels {
        NONE,
        ROW,
        COLUMN,
        BOTH
    }

    /**
     * What the request says beside the file.
     *
     * @param mostBytes what the file may unpack to
     * @param fromCurl whether the content type is the one that curl's -d sets
     */
    public record Hints(
            @Nullable Character decimalMark, @Nullable Labels labels, long mostBytes, boolean fromCurl) {}

    /** The first and the last coordinate along an axis. */
    public record Span(double from, double to) {}

    /**
     * One array of a file.
     *
     * @param range the least and the greatest value, unless all are missing
     */
    public record DatasetVariable(int[] shape, Map<String, Span> extent, double @Nullable [] range, long missing) {}

    /** A file that has been read, and the bytes to store for it. */
    public record Read(
            byte[] stored,
            String format,
            Map<String, DatasetVariable> variables,
            List<String> labels,
            List<String> warnings) {}

    private static final String GLUED =
            "The file is one line without a line end, as curl's -d makes of any file. Send it with --data-binary @file";

    private Uploads() {}

    /** Whether a small file may unpack to a large one. */
    public static boolean isPacked(byte[] bytes) {
        return List.of("zip", "NetCDF-4", "PNG", "TIFF").contains(binaryFormat(bytes));
    }

    private static String binaryFormat(byte[] bytes) {
        String start = new String(bytes, 0, Math.min(bytes.length, 4), StandardCharsets.ISO_8859_1);
        return switch (start) {
            case "PK\3\4" -> "zip";
            case "\211HDF" -> "NetCDF-4";
            case "\211PNG" -> "PNG";
            case "II*\0", "MM\0*" -> "TIFF";
            case "CDF\1", "CDF\2", "CDF\5" -> "NetCDF";
            default -> "";
        };
    }

    public static Read read(byte[] bytes, Hints hints) throws IOException {
        return read(bytes, hints, new Allowance(hints.mostBytes), true);
    }

    private static Read read(byte[] bytes, Hints hints, Allowance allowance, boolean mayBeZip) throws IOException {
        ForeignFormats.refuse(bytes);
        Dataset dataset = new Dataset(bytes);
        String format = binaryFormat(bytes);
        if (dataset.isNpy()) {
            return described(bytes, new Contents("npy", List.of(Variable.bare("value", NpyReader.read(bytes)))));
        }
        if (format.isEmpty()) {
            return dataset.isMatrixMarket() ? matrix(dataset) : stored(text(Text.decode(bytes), hints));
        }
        try {
            if (!format.equals("zip")) {
                return stored(
                        switch (format) {
                            case "NetCDF" -> NetcdfReader.read(bytes, allowance);
                            case "NetCDF-4" -> Hdf5Reader.read(bytes, allowance);
                            case "TIFF" -> GeoTiffReader.read(bytes, allowance);
                            default -> PictureReader.read(bytes, "png", allowance);
                        });
            }
            Map<String, byte[]> entries = mayBeZip ? ZipReader.entries(bytes, allowance) : Map.of();
            if (entries.containsKey("[Content_Types].xml")) {
                return stored(WorkbookReader.read(bytes, hints));
            }
            if (!entries.isEmpty() && entries.values().stream().allMatch(NpyReader::recognizes)) {
                return stored(ZipReader.npz(entries, allowance));
            }
            if (entries.size() == 1) {
                return read(entries.values().iterator().next(), hints, new Allowance(hints.mostBytes), false);
            }
            throw new FormatException(
                    "The zip archive is neither .npz nor .xlsx, and does not hold one plain file. Unpack it, and send the file that you need.");
        } catch (FormatException | TooLargeException told) {
            throw told;
        } catch (IOException | RuntimeException | StackOverflowError damaged) {
            throw new FormatException(
                    "The file starts as " + format
                            + ", but is damaged or cut short, or uses a rare feature. Send it whole, with curl's --data-binary @file; or write it again.");
        }
    }

    private static Contents text(String text, Hints hints) {
        String start = text.substring(0, Math.min(text.length(), 4096));
        if (start.chars().anyMatch(c -> c < 8)) {
            throw new FormatException(
                    "The file is binary, in no format that is read. Send NetCDF, GeoTIFF, an ESRI grid, .npy, .npz, .xlsx, PNG, CSV or Matrix Market, with curl's --data-binary @file.");
        }
        if (start.matches("(?s)\\s*+(\\{\\s*+\"|\\[\\s*+[\\[\\-0-9nN]).*")
                && text.strip().matches("(?s).*[\\]}]")) {
            return ResultReader.read(text);
        }
        boolean oneLine = text.indexOf('\n') < 0 && text.indexOf('\r') < 0 && !text.isBlank();
        Contents contents;
        try {
            contents = EsriReader.recognizes(start)
                    ? EsriReader.read(text)
                    : CsvReader.read(text, hints.decimalMark, hints.labels);
        } catch (FormatException fault) {
            throw oneLine && hints.fromCurl ? new FormatException(GLUED + ". As it is: " + fault.getMessage()) : fault;
        }
        if (!oneLine || contents.all().get(0).array().values().length < 4) {
            return contents;
        }
        if (hints.fromCurl && looksGlued(text)) {
            throw new FormatException(
                    GLUED + ": the last value of each row seems to have run into the first of the next.");
        }
        return new Contents(
                contents.format(),
                contents.variables(),
                contents.sheet(),
                contents.guessed(),
                contents.labels(),
                List.of(GLUED + ", if it had several rows."));
    }

    /** Whether two or more cells at even distances are each longer than both their neighbours, with a whole row before and after them. */
    private static boolean looksGlued(String line) {
        int[] lengths = Pattern.compile("[\\s,;|]+")
                .splitAsStream(line.strip())
                .mapToInt(String::length)
                .toArray();
        int gaps = lengths.length - 1;
        return IntStream.rangeClosed(3, gaps / 3)
                .filter(period -> gaps % period == 0)
                .anyMatch(period -> IntStream.range(1, gaps)
                        .allMatch(i -> (i % period == 0) == (lengths[i] > Math.max(lengths[i - 1], lengths[i + 1]))));
    }

    private static Read matrix(Dataset dataset) {
        SparseMatrix matrix = dataset.matrix();
        DoubleSummaryStatistics entries = new DoubleSummaryStatistics();
        matrix.forEach((i, j, a) -> entries.accept(a));
        return new Read(
                dataset.bytes(),
                "matrix-market",
                Map.of(
                        "value",
                        new DatasetVariable(new int[] {matrix.size(), matrix.columns()}, Map.of(), range(entries), 0)),
                List.of(),
                List.of());
    }

    private static double @Nullable [] range(DoubleSummaryStatistics values) {
        return values.getCount() == 0 ? null : new double[] {values.getMin(), values.getMax()};
    }

    private static Read stored(Contents contents) throws IOException {
        return described(DatasetFile.write(contents), contents);
    }

    private static Read described(byte[] stored, Contents contents) {
        Map<String, DatasetVariable> variables = new LinkedHashMap<>();
        for (Variable variable : contents.all()) {
            Map<String, Span> extent = new LinkedHashMap<>();
            for (Coordinate coordinate : variable.coordinates()) {
                extent.put(
                        coordinate.axis() == Coordinate.TIME
                                ? "t"
                                : Grid.AXIS_NAMES.get(
                                        coordinate.axis() < 0 ? Math.min(2, extent.size()) : coordinate.axis()),
                        new Span(coordinate.first(), coordinate.last()));
            }
            DoubleSummaryStatistics values = Arrays.stream(variable.array().values())
                    .filter(Double::isFinite)
                    .summaryStatistics();
            variables.putIfAbsent(
                    variable.name(),
                    new DatasetVariable(
                            variable.array().shape(),
                            extent,
                            range(values),
                            variable.array().values().length - values.getCount()));
        }
        return new Read(stored, contents.format(), variables, contents.labels(), contents.warnings());
    }
}
