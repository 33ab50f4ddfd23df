package dev.residuum.format.result;

import dev.residuum.core.grid.Grid;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import tools.jackson.core.io.NumberOutput;

/** Writes a line for each node: its place, then each field, with nothing for a node outside the domain. */
final class CsvWriter {
    private CsvWriter() {}

    static void write(View view, OutputStream out) throws IOException {
        Writer text = new BufferedWriter(new OutputStreamWriter(out, StandardCharsets.UTF_8), 1 << 16);
        int axes = view.file().axes().size();
        text.write((axes == 0 ? "row" : String.join(",", Grid.AXIS_NAMES.subList(0, axes))) + ","
                + String.join(",", view.fields()) + "\n");
        List<IntToDoubleFunction> fields =
                view.fields().stream().map(view.file()::field).toList();
        view.forEach((i, j, k) -> {
            text.write(axes == 0 ? Integer.toString(view.indices()[0][i]) : number(view.place(0, i)));
            for (int d = 1; d < axes; d++) {
                text.append(',').write(number(view.place(d, d == 1 ? j : k)));
            }
            for (IntToDoubleFunction field : fields) {
                text.append(',').write(number(field.applyAsDouble(view.node(i, j, k))));
            }
            text.write('\n');
        });
        text.flush();
    }

    static String number(double value) {
        return Double.isNaN(value) ? "" : NumberOutput.toString(value, true);
    }
}
