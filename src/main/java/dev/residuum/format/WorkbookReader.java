package dev.residuum.format;

import dev.residuum.core.formula.Names;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dhatim.fastexcel.reader.Cell;
import org.dhatim.fastexcel.reader.CellType;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.dhatim.fastexcel.reader.Row;
import org.jspecify.annotations.Nullable;

/** Reads an .xlsx workbook. Each worksheet is read as the CSV that it would be saved as. */
final class WorkbookReader {
    private WorkbookReader() {}

    static Contents read(byte[] bytes, Uploads.Hints hints) throws IOException {
        Map<String, Contents> sheets = new LinkedHashMap<>();
        Allowance allowance = new Allowance(Long.MAX_VALUE);
        try (ReadableWorkbook workbook = new ReadableWorkbook(new ByteArrayInputStream(bytes))) {
            for (org.dhatim.fastexcel.reader.Sheet sheet : workbook.getSheets().toList()) {
                try (Stream<Row> rows = sheet.openStream()) {
                    String text = text(rows.iterator(), allowance);
                    if (!text.isEmpty()) {
                        sheets.put(sheet.getName(), CsvReader.read(text, '.', hints.labels()));
                    }
                } catch (FormatException fault) {
                    throw new FormatException(
                            "In the worksheet '" + Names.shorten(sheet.getName()) + "': " + fault.getMessage());
                }
            }
        }
        if (sheets.isEmpty()) {
            throw new FormatException(
                    "No worksheet holds a table of numbers. If its cells are formulas, open and save the workbook, so that their values are stored.");
        }
        if (sheets.size() == 1) {
            Contents only = sheets.values().iterator().next();
            return new Contents("xlsx", only.variables(), only.sheet(), only.guessed(), only.labels(), only.warnings());
        }
        List<Variable> variables = new ArrayList<>();
        List<String> labels = new ArrayList<>();
        sheets.forEach((name, contents) -> {
            contents.all()
                    .forEach(variable -> variables.add(
                            variable.named(contents.all().size() == 1 ? name : name + "/" + variable.name())));
            contents.labels().forEach(label -> labels.add(name + ": " + label));
        });
        return new Contents("xlsx", variables, null, false, labels, List.of());
    }

    /** The cells that are in use, with each row on the line of its number; empty if they hold fewer than two numbers. */
    private static String text(Iterator<Row> rows, Allowance allowance) {
        List<String> lines = new ArrayList<>();
        IntStream.Builder widths = IntStream.builder();
        int left = Integer.MAX_VALUE;
        long numbers = 0;
        while (rows.hasNext()) {
            Row row = rows.next();
            List<String> cells = IntStream.range(0, row.getCellCount())
                    .mapToObj(c -> text(row.getOptionalCell(c).orElse(null)))
                    .toList();
            allowance.take(cells.size() + 8.0 * Math.max(0, row.getRowNum() - lines.size()), 0);
            while (lines.size() < row.getRowNum() - 1) {
                lines.add("");
                widths.add(0);
            }
            int end = cells.size();
            while (end > 0 && cells.get(end - 1).isEmpty()) {
                end--;
            }
            left = end == 0
                    ? left
                    : Math.min(left, (int)
                            cells.stream().takeWhile(String::isEmpty).count());
            numbers += cells.stream()
                    .filter(cell -> !Double.isNaN(Text.number(cell)))
                    .count();
            lines.add(String.join(";", cells.subList(0, end)));
            widths.add(end);
        }
        int[] ends = widths.build().toArray();
        int width = Arrays.stream(ends).max().orElse(0);
        int first = (int) Arrays.stream(ends).takeWhile(end -> end == 0).count();
        int last =
                IntStream.range(0, ends.length).filter(r -> ends[r] > 0).max().orElse(-1);
        allowance.take(
                (double) width * (last + 1)
                        - Arrays.stream(ends).asDoubleStream().sum(),
                0);
        StringBuilder text = new StringBuilder();
        for (int r = 0; r <= last && numbers > 1; r++) {
            text.append(
                            r < first
                                    ? ""
                                    : ends[r] == 0 ? ";" : lines.get(r).substring(left) + ";".repeat(width - ends[r]))
                    .append('\n');
        }
        return text.toString();
    }

    private static String text(@Nullable Cell cell) {
        Object value = cell == null ? null : cell.getType() == CellType.ERROR ? cell.getRawValue() : cell.getValue();
        return value == null
                ? ""
                : value instanceof Boolean truth
                        ? truth ? "1" : "0"
                        : Names.shorten(
                                value.toString().replaceAll("[;\"\\r\\n]", " ").strip());
    }
}
