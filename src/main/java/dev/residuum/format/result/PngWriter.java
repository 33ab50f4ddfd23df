package dev.residuum.format.result;

import dev.residuum.core.formula.Names;
import dev.residuum.core.grid.Grid;
import java.io.IOException;
import java.io.OutputStream;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Draws a line plot of a view with one axis, and a heat map of one with two. */
final class PngWriter {
    /** Nine evenly spaced colours of the perceptually uniform map viridis. */
    private static final int[] VIRIDIS = {
        0x440154, 0x472d7b, 0x3b528b, 0x2c728e, 0x21918c, 0x28ae80, 0x5ec962, 0xaddc30, 0xfde725
    };

    private static final int LEFT = 140;
    private static final int TOP = 48;
    private static final int SIZE = 640;

    /** A range of numbers laid along so many pixels. */
    private record Scale(double low, double high, int pixels) {
        static Scale of(DoubleSummaryStatistics values, int pixels) {
            if (values.getCount() == 0) {
                return new Scale(0, 1, pixels);
            }
            double pad = values.getMax() - values.getMin() > 1e-13 * Math.abs(values.getMax())
                    ? 0
                    : values.getMax() == 0 ? 1 : Math.abs(values.getMax()) / 10;
            return new Scale(values.getMin() - pad, values.getMax() + pad, pixels);
        }

        double share(double value) {
            return (value / 2 - low / 2) / (high / 2 - low / 2);
        }

        int pixel(double value) {
            return (int) Math.round(share(value) * (pixels - 1));
        }

        /** Round numbers within the range, each with its label. */
        Map<Integer, String> ticks(int pixelsApart) {
            double rough = (high / 2 - low / 2) * 2 * Math.min(0.5, (double) pixelsApart / pixels);
            double unit = Math.pow(10, Math.floor(Math.log10(rough)));
            double step = unit * (rough <= unit ? 1 : rough <= 2 * unit ? 2 : rough <= 5 * unit ? 5 : 10);
            Map<Integer, String> ticks = new LinkedHashMap<>();
            DoubleStream.iterate(Math.ceil(low / step - 1e-9), k -> k * step <= high + 1e-9 * step, k -> k + 1)
                    .limit(20)
                    .forEach(k -> ticks.put(pixel(k * step), Names.number(k * step, 12)));
            return ticks;
        }
    }

    private PngWriter() {}

    static void write(View view, OutputStream out) throws IOException {
        (view.shown().length == 2 ? heatMap(view) : linePlot(view)).write(out);
    }

    private static Scale along(View view, int axis, int pixels) {
        return Scale.of(
                DoubleStream.of(view.place(axis, 0), view.place(axis, view.indices()[axis].length - 1))
                        .summaryStatistics(),
                pixels);
    }

    private static Scale range(View view, int pixels) throws IOException {
        IntToDoubleFunction values = view.file().field(view.fields().get(0));
        DoubleSummaryStatistics range = new DoubleSummaryStatistics();
        view.forEach((i, j, k) -> {
            double value = values.applyAsDouble(view.node(i, j, k));
            if (Double.isFinite(value)) {
                range.accept(value);
            }
        });
        return Scale.of(range, pixels);
    }

    private static Canvas linePlot(View view) throws IOException {
        int axis = view.shown().length == 0 ? 0 : view.shown()[0];
        Scale x = along(view, axis, SIZE + 80);
        Scale y = range(view, SIZE * 2 / 3);
        Canvas canvas = axes(view, x, y, view.shown().length == 0 ? "row" : Grid.AXIS_NAMES.get(axis), "", 50);
        IntToDoubleFunction values = view.file().field(view.fields().get(0));
        int[] last = {-1, -1};
        view.forEach((i, j, k) -> {
            double value = values.applyAsDouble(view.node(i, j, k));
            int px = Double.isNaN(value) ? -1 : LEFT + x.pixel(view.place(axis, i + j + k));
            int py = TOP + y.pixels - 1 - y.pixel(value);
            if (px >= 0 && (px != last[0] || py != last[1])) {
                canvas.line(last[0] < 0 ? px : last[0], last[0] < 0 ? py : last[1], px, py, VIRIDIS[2]);
            }
            last[0] = px;
            last[1] = py;
        });
        return canvas;
    }

    private static Canvas heatMap(View view) throws IOException {
        int[] shown = view.shown();
        Scale across = along(view, shown[0], SIZE);
        Scale up = along(view, shown[1], SIZE);
        double aspect = Math.max(0.3, Math.min(3, (up.high - up.low) / (across.high - across.low)));
        Scale x = along(view, shown[0], (int) (SIZE / Math.max(1, aspect)));
        Scale y = along(view, shown[1], (int) (SIZE * Math.min(1, aspect)));
        Scale colours = range(view, y.pixels);
        Canvas canvas = axes(view, x, y, Grid.AXIS_NAMES.get(shown[0]), Grid.AXIS_NAMES.get(shown[1]), 200);
        IntToDoubleFunction values = view.file().field(view.fields().get(0));
        int[] columns = nearest(view, shown[0], x);
        int[] rows = nearest(view, shown[1], y);
        int[] index = new int[3];
        int bar = LEFT + x.pixels + 24;
        for (int py = 0; py < y.pixels; py++) {
            index[shown[1]] = rows[py];
            for (int px = 0; px < x.pixels; px++) {
                index[shown[0]] = columns[px];
                double value = values.applyAsDouble(view.node(index[0], index[1], index[2]));
                canvas.fill(
                        LEFT + px,
                        TOP + y.pixels - 1 - py,
                        1,
                        1,
                        Double.isNaN(value) ? 0xe8e8e8 : colour(colours.share(value)));
            }
            canvas.fill(bar, TOP + y.pixels - 1 - py, 20, 1, colour(py / (y.pixels - 1.0)));
        }
        canvas.frame(bar, TOP, 20, y.pixels);
        colours.ticks(60).forEach((pixel, label) -> {
            canvas.fill(bar + 20, TOP + y.pixels - 1 - pixel, 6, 1, Canvas.INK);
            canvas.text(label, bar + 32, TOP + y.pixels - 1 - pixel, 0);
        });
        return canvas;
    }

    /** For each pixel along an axis, the chosen node that is nearest. */
    private static int[] nearest(View view, int axis, Scale scale) {
        int[] nodes = new int[scale.pixels];
        for (int pixel = 0, m = 0; pixel < nodes.length; pixel++) {
            while (m + 1 < view.indices()[axis].length
                    && scale.share((view.place(axis, m) + view.place(axis, m + 1)) / 2)
                            < (pixel + 0.5) / nodes.length) {
                m++;
            }
            nodes[pixel] = m;
        }
        return nodes;
    }

    private static Canvas axes(View view, Scale x, Scale y, String xName, String yName, int right) {
        Canvas canvas = new Canvas(LEFT + x.pixels + right, TOP + y.pixels + 64);
        canvas.frame(LEFT, TOP, x.pixels, y.pixels);
        x.ticks(100).forEach((pixel, label) -> {
            canvas.fill(LEFT + pixel, TOP + y.pixels, 1, 6, Canvas.INK);
            canvas.text(label, LEFT + pixel, TOP + y.pixels + 20, 0.5);
        });
        y.ticks(60).forEach((pixel, label) -> {
            canvas.fill(LEFT - 6, TOP + y.pixels - 1 - pixel, 6, 1, Canvas.INK);
            canvas.text(label, LEFT - 10, TOP + y.pixels - 1 - pixel, 1);
        });
        canvas.text(xName, LEFT + x.pixels / 2, TOP + y.pixels + 46, 0.5);
        canvas.text(yName, 14, TOP + y.pixels / 2, 0);
        Stream<String> slices = IntStream.range(0, view.file().axes().size())
                .filter(d -> Arrays.binarySearch(view.shown(), d) < 0)
                .mapToObj(d -> ", " + Grid.AXIS_NAMES.get(d) + " = " + Names.number(view.place(d, 0), 5));
        canvas.text(
                view.fields().get(0)
                        + slices.collect(Collectors.joining())
                        + (view.times().isEmpty()
                                ? ""
                                : ", t = " + Names.number(view.file().time(), 5)),
                LEFT + x.pixels / 2,
                TOP / 2,
                0.5);
        return canvas;
    }

    private static int colour(double share) {
        double position = Math.max(0, Math.min(1, share)) * (VIRIDIS.length - 1);
        int low = Math.min(VIRIDIS.length - 2, (int) position);
        int colour = 0;
        for (int shift = 0; shift <= 16; shift += 8) {
            colour |= (int) Math.round((VIRIDIS[low] >> shift & 255) * (low + 1 - position)
                            + (VIRIDIS[low + 1] >> shift & 255) * (position - low))
                    << shift;
        }
        return colour;
    }
}
