package dev.residuum.format;

import dev.residuum.core.formula.Names;
import io.jhdf.HdfFile;
import io.jhdf.api.Attribute;
import io.jhdf.api.Group;
import io.jhdf.api.Node;
import io.jhdf.api.dataset.ChunkedDataset;
import io.jhdf.exceptions.HdfException;
import io.jhdf.filter.PipelineFilterWithData;
import io.jhdf.object.datatype.FixedPoint;
import io.jhdf.object.datatype.FloatingPoint;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.lang.reflect.Array;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.zip.InflaterInputStream;

/** Reads NetCDF-4, and other HDF5 files that hold arrays of numbers. Links are never followed. */
final class Hdf5Reader {
    private static final int MOST_NODES = 2000;
    private static final int MOST_CHUNKS = 1_000_000;
    private static final int DEFLATE = 1;
    /** Shuffling and Fletcher's checksum. */
    private static final Set<Integer> HARMLESS_FILTERS = Set.of(2, 3);

    private final Allowance allowance;
    private final Map<Long, io.jhdf.api.Dataset> byAddress = new LinkedHashMap<>();
    private final Set<Long> seen = new HashSet<>();

    private Hdf5Reader(Allowance allowance) {
        this.allowance = allowance;
    }

    static Contents read(byte[] bytes, Allowance allowance) {
        try (HdfFile file = HdfFile.fromBytes(bytes)) {
            Hdf5Reader reader = new Hdf5Reader(allowance);
            reader.visit(file);
            List<io.jhdf.api.Dataset> numeric = reader.byAddress.values().stream()
                    .filter(Hdf5Reader::holdsNumbers)
                    .toList();
            numeric.forEach(dataset -> allowance.take(
                    product(dataset.getDimensions()), dataset.getDataType().getSize()));
            return new Contents(
                    "netcdf-4",
                    NamedArray.variables(numeric.stream().map(reader::array).toList()));
        }
    }

    private void visit(Group group) {
        for (Node node : group) {
            if (node.isLink() || !seen.add(node.getAddress())) {
                continue;
            }
            if (seen.size() > MOST_NODES) {
                throw new FormatException("The file has more than " + MOST_NODES
                        + " arrays and groups. Cut out those that you need, as ncks -v does.");
            }
            if (node instanceof Group inner) {
                visit(inner);
            } else if (node instanceof io.jhdf.api.Dataset dataset) {
                byAddress.put(node.getAddress(), dataset);
            }
        }
    }

    private static double product(int[] lengths) {
        return Arrays.stream(lengths).asDoubleStream().reduce(1, (a, b) -> a * b);
    }

    private static String name(Node node) {
        return node.getPath().replaceFirst("^/", "").replace("_nc4_non_coord_", "");
    }

    /** NetCDF keeps a dimension without coordinates as an array that was never written. */
    private static boolean holdsNumbers(io.jhdf.api.Dataset dataset) {
        Attribute name = dataset.getAttribute("NAME");
        return (dataset.getDataType() instanceof FixedPoint
                        || dataset.getDataType() instanceof FloatingPoint
                        || dataset.getDataType() instanceof io.jhdf.object.datatype.EnumDataType)
                && !dataset.isScalar()
                && !dataset.isEmpty()
                && product(dataset.getDimensions()) > 0
                && (name == null || !String.valueOf(name.getData()).startsWith("This is a netCDF dimension but not"));
    }

    private NamedArray array(io.jhdf.api.Dataset dataset) {
        Map<String, double[]> numbers = new HashMap<>();
        Map<String, String> words = new HashMap<>();
        for (String key : List.of(
                "_FillValue",
                "missing_value",
                "scale_factor",
                "add_offset",
                "valid_min",
                "valid_max",
                "valid_range",
                "_Unsigned",
                "units",
                "axis",
                "bounds",
                "CLASS")) {
            Attribute attribute = dataset.getAttribute(key);
            Object data =
                    attribute == null || attribute.isEmpty() || attribute.getSize() > 100 ? null : attribute.getData();
            if (data instanceof String || data instanceof String[]) {
                words.put(key, data instanceof String[] list ? String.join("", list) : data.toString());
            } else if (data != null) {
                numbers.put(key, data instanceof Number one ? new double[] {one.doubleValue()} : doubles(data));
            }
        }
        if (dataset instanceof ChunkedDataset chunked) {
            checkChunks(chunked);
        }
        Attribute scales = dataset.getAttribute("DIMENSION_LIST");
        List<String> dimensions = "DIMENSION_SCALE".equals(words.get("CLASS"))
                ? List.of(name(dataset))
                : scales != null && scales.getSize() <= 32 && scales.getData() instanceof Object[] lists
                        ? Arrays.stream(lists)
                                .map(list -> list instanceof long[] addresses && addresses.length > 0
                                        ? byAddress.get(addresses[0])
                                        : null)
                                .map(scale -> scale == null ? "" : name(scale))
                                .toList()
                        : List.of();
        NamedArray array = new NamedArray(
                name(dataset),
                dimensions.size() == dataset.getDimensions().length ? dimensions : List.of(),
                new NumberArray(dataset.getDimensions(), doubles(dataset.getDataFlat())),
                numbers,
                words);
        // Only NetCDF has default marks for missing values; a width of 1 has none.
        return array.unpacked(
                dataset.getDataType() instanceof FixedPoint whole ? whole.isSigned() ? 'i' : 'u' : 'f',
                dimensions.isEmpty() && !words.containsKey("_Unsigned") && dataset.getDataType() instanceof FixedPoint
                        ? 1
                        : dataset.getDataType().getSize());
    }

    private static double[] doubles(Object array) {
        return array instanceof double[] values
                ? values
                : IntStream.range(0, Array.getLength(array))
                        .mapToDouble(i -> array instanceof float[] floats
                                ? floats[i]
                                : array instanceof Object[] objects ? boxed(objects[i]) : Array.getDouble(array, i))
                        .toArray();
    }

    /** h5py stores a boolean as an enumeration. */
    private static double boxed(Object value) {
        return value instanceof Number number
                ? number.doubleValue()
                : value.equals("TRUE") ? 1 : value.equals("FALSE") ? 0 : Double.NaN;
    }

    /** The library inflates a chunk however long it turns out, so each is first tried against the size that it should have. */
    private void checkChunks(ChunkedDataset dataset) {
        int[] shape = dataset.getDimensions();
        int[] chunk = dataset.getChunkDimensions();
        int[] counts = IntStream.range(0, shape.length)
                .map(d -> (shape[d] - 1) / chunk[d] + 1)
                .toArray();
        List<Integer> filters = dataset.getFilters().stream()
                .map(PipelineFilterWithData::getId)
                .filter(id -> !HARMLESS_FILTERS.contains(id))
                .toList();
        if ((!filters.isEmpty() && !filters.equals(List.of(DEFLATE))) || product(counts) > MOST_CHUNKS) {
            throw new FormatException(
                    "'" + Names.shorten(name(dataset))
                            + "' is compressed by another method than zlib, or in too many chunks. Convert the file with nccopy -d 1, or h5repack -f GZIP=1.");
        }
        double bytes = product(chunk) * dataset.getDataType().getSize();
        allowance.unpack(Math.max(
                0,
                (product(chunk) * product(counts) - 2 * product(shape))
                        * dataset.getDataType().getSize()));
        for (int n = 0; n < product(counts) && !filters.isEmpty(); n++) {
            int[] offset = new int[shape.length];
            for (int d = 0, rest = n; d < shape.length; rest /= counts[d++]) {
                offset[d] = rest % counts[d] * chunk[d];
            }
            if (inflatedLength(dataset, offset, (long) bytes + 9) > bytes + 8) {
                throw new TooLargeException("A chunk of '" + Names.shorten(name(dataset))
                        + "' unpacks to more than its declared size. The file is damaged; write it again.");
            }
        }
    }

    private static long inflatedLength(ChunkedDataset dataset, int[] offset, long most) {
        ByteBuffer raw;
        try {
            raw = dataset.getRawChunkBuffer(offset);
        } catch (HdfException neverWritten) {
            return 0;
        }
        byte[] packed = new byte[raw.remaining()];
        raw.get(packed);
        try (InputStream in = new InflaterInputStream(new ByteArrayInputStream(packed))) {
            return in.skip(most);
        } catch (IOException damaged) {
            throw new UncheckedIOException(damaged);
        }
    }
}
