package dev.residuum.format;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** Numbers with a shape, the last index running fastest. */
public record NumberArray(int[] shape, double[] values) {
    static String describe(int[] shape) {
        return shape.length == 0
                ? "1"
                : Arrays.stream(shape).mapToObj(Integer::toString).collect(Collectors.joining(" × "));
    }

    /** Whether it has a shape, but for axes of length 1; a table may also hold the planes of a 3D grid one below another. */
    boolean fits(int[] wanted) {
        return fits(shape, wanted);
    }

    static boolean fits(int[] shape, int[] wanted) {
        int[] own = Arrays.stream(shape).filter(length -> length != 1).toArray();
        return Arrays.equals(
                        own, Arrays.stream(wanted).filter(length -> length != 1).toArray())
                || (wanted.length == 3 && Arrays.equals(own, new int[] {wanted[0] * wanted[1], wanted[2]}));
    }

    /** Reads nested lists of equal length; null stands for NaN. */
    static NumberArray of(Json json) {
        IntStream.Builder shape = IntStream.builder();
        for (List<Json> level = json.list();
                level != null;
                level = level.isEmpty() ? null : level.get(0).list()) {
            shape.add(level.size());
        }
        int[] lengths = shape.build().toArray();
        DoubleStream.Builder values = DoubleStream.builder();
        collect(json, lengths, 0, "", values);
        return new NumberArray(lengths, values.build().toArray());
    }

    private static void collect(Json json, int[] shape, int depth, String path, DoubleStream.Builder values) {
        List<Json> items = json.list();
        if (items == null || items.size() != shape[depth]) {
            throw new FormatException("The entry at " + path + " is "
                    + (items == null ? json.describe() : "a list of " + items.size())
                    + ", but the first at its depth is a list of " + shape[depth] + ". Make them equally long.");
        }
        for (int i = 0; i < items.size(); i++) {
            Json item = items.get(i);
            if (depth + 1 < shape.length) {
                collect(item, shape, depth + 1, path + "[" + i + "]", values);
                continue;
            }
            double value = item instanceof Json.Real real
                    ? real.value()
                    : item instanceof Json.Words words
                            ? Text.number(Text.plain(words.text()).strip())
                            : Double.NaN;
            if (!Double.isFinite(value) && item != Json.Literal.NULL) {
                throw new FormatException(
                        "The entry at " + path + "[" + i + "] is " + item.describe() + ". Give a finite number.");
            }
            values.add(value);
        }
    }
}
