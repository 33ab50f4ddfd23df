package dev.residuum.format;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * An array of a file that holds several, before its coordinates have been looked up.
 *
 * @param dimensions the name of each index, or none if the format does not name them
 * @param numbers its numeric attributes
 * @param words its attributes of text
 */
record NamedArray(
        String name,
        List<String> dimensions,
        NumberArray array,
        Map<String, double[]> numbers,
        Map<String, String> words) {
    NamedArray(String name, NumberArray array) {
        this(name, List.of(), array, Map.of(), Map.of());
    }

    /** NetCDF's marks for what was never written, for shorts, ints, floats and doubles. */
    private static double defaultFill(char kind, int width) {
        return kind == 'f'
                ? 9.9692099683868690e36
                : width == 1
                        ? Double.NaN
                        : kind == 'u' ? Math.scalb(1.0, 8 * width) - 1 : 1 - Math.scalb(1.0, 8 * width - 1);
    }

    /** Applies the CF conventions to the stored numbers, in place: first the marks of missing values, and then the scale and the offset. */
    NamedArray unpacked(char kind, int width) {
        double[] fills = DoubleStream.concat(
                        Arrays.stream(numbers.getOrDefault("_FillValue", new double[] {defaultFill(kind, width)})),
                        Arrays.stream(numbers.getOrDefault("missing_value", new double[0])))
                .map(fill -> kind == 'f' && width == 4 ? (float) fill : fill)
                .toArray();
        double wrap = kind == 'i' && "true".equalsIgnoreCase(words.get("_Unsigned")) ? Math.scalb(1.0, 8 * width) : 0;
        double scale = number("scale_factor", 0, 1);
        double offset = number("add_offset", 0, 0);
        // Files differ on whether a valid range counts before or after scaling, so it is used only where that is the
        // same.
        boolean ranged = scale == 1 && offset == 0 && wrap == 0;
        double least = number("valid_min", 0, number("valid_range", 0, Double.NEGATIVE_INFINITY));
        double most = number("valid_max", 0, number("valid_range", 1, Double.POSITIVE_INFINITY));
        double[] values = array.values();
        for (int i = 0; i < values.length; i++) {
            double value = values[i];
            boolean missing = ranged && (value < least || value > most);
            for (double fill : fills) {
                missing |= value == fill;
            }
            values[i] = missing ? Double.NaN : (value < 0 ? value + wrap : value) * scale + offset;
        }
        return this;
    }

    private double number(String attribute, int index, double otherwise) {
        double[] given = numbers.get(attribute);
        return given != null && index < given.length ? given[index] : otherwise;
    }

    private int axis() {
        String units = words.getOrDefault("units", "").toLowerCase(Locale.ROOT);
        int declared = List.of("X", "Y", "Z", "T").indexOf(words.getOrDefault("axis", ""));
        return declared >= 0
                ? declared
                : units.matches("degrees?_?e(ast)?")
                        ? 0
                        : units.matches("degrees?_?n(orth)?")
                                ? 1
                                : units.contains(" since ") ? Coordinate.TIME : Coordinate.axisOf(leaf());
    }

    private String leaf() {
        return name.substring(name.lastIndexOf('/') + 1);
    }

    /** The arrays that are data, each with the coordinates that the others give it. */
    static List<Variable> variables(List<NamedArray> all) {
        List<NamedArray> candidates = all.stream()
                .filter(each -> each.axis() >= 0 || each.dimensions.equals(List.of(each.name)))
                .toList();
        Set<String> auxiliary = all.stream()
                .map(each -> each.words.getOrDefault("bounds", ""))
                .collect(Collectors.toCollection(HashSet::new));
        List<Variable> variables = new ArrayList<>();
        for (NamedArray data : all.stream()
                .sorted(Comparator.comparingInt((NamedArray each) -> -each.array.shape().length)
                        .thenComparingInt(each ->
                                each.axis() < 0 ? 0 : 1 + (each.axis() == Coordinate.TIME ? 4 : 3 - each.axis())))
                .toList()) {
            if (data.array.values().length > 1
                    && !auxiliary.contains(data.name)
                    && (all.size() == 1 || !data.dimensions.equals(List.of(data.name)))) {
                variables.add(Variable.arranged(data.name, data.lookUp(candidates, auxiliary), data.array.values()));
            }
        }
        if (variables.isEmpty()) {
            throw new FormatException(
                    "The file holds no array of real numbers. Save the values as one, with their coordinates beside it.");
        }
        return variables;
    }

    /** Finds the coordinates of each index, and adds their names to those that are used. */
    private List<Variable.Dimension> lookUp(List<NamedArray> candidates, Set<String> used) {
        int[] shape = array.shape();
        List<NamedArray> left = new ArrayList<>(candidates.stream()
                .filter(each -> !each.name.equals(name))
                .sorted(Comparator.comparingInt(NamedArray::axis))
                .toList());
        List<Variable.Dimension> found = new ArrayList<>();
        for (int d = shape.length - 1; d >= 0; d--) {
            String own = dimensions.isEmpty() ? "" : dimensions.get(d);
            Variable.Dimension dimension = new Variable.Dimension(own, Coordinate.axisOf(own), shape[d], null);
            for (NamedArray other : left.stream()
                    .sorted(Comparator.comparing(each -> !each.name.equals(own)))
                    .toList()) {
                double[] places = other.placesAlong(this, d);
                if (places != null && (other.name.equals(own) || Coordinate.isMonotone(places))) {
                    dimension = Variable.Dimension.of(other.leaf(), other.axis(), places);
                    used.add(other.name);
                    left.removeIf(each -> each.name.equals(other.name));
                    break;
                }
            }
            found.add(0, dimension);
        }
        return found;
    }

    /** Its values along an index of some data, if it is a list of them, or a mesh that varies along that index alone. */
    private double @Nullable [] placesAlong(NamedArray data, int d) {
        int[] shape = data.array.shape();
        double[] values = array.values();
        if (array.shape().length == 1) {
            return values.length == shape[d]
                            && (dimensions.isEmpty()
                                    || data.dimensions.isEmpty()
                                    || dimensions.get(0).equals(data.dimensions.get(d)))
                    ? values
                    : null;
        }
        int stride = Arrays.stream(shape, d + 1, shape.length).reduce(1, (a, b) -> a * b);
        return Arrays.equals(array.shape(), shape)
                        && IntStream.range(0, values.length)
                                .allMatch(i -> values[i] == values[i / stride % shape[d] * stride])
                ? IntStream.range(0, shape[d])
                        .mapToDouble(i -> values[i * stride])
                        .toArray()
                : null;
    }
}
