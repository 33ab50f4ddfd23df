package dev.residuum.format;

import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Reads classic NetCDF, with offsets of 32 or 64 bits, and its variant CDF-5 with 64-bit counts. */
final class NetcdfReader {
    /** By type number: byte, char, short, int, float, double, and CDF-5's further integers. */
    private static final String KINDS = " iciiffuuuiu";

    private static final int[] WIDTHS = {0, 1, 1, 2, 4, 4, 8, 1, 2, 4, 8, 8};
    private static final int MOST_NAMES = 10_000;

    private record Header(
            String name,
            int[] dimensions,
            Map<String, double[]> numbers,
            Map<String, String> words,
            int type,
            long start) {}

    private final ByteBuffer in;
    private final int version;
    private final List<String> names = new ArrayList<>();
    /** The length of each dimension; 0 marks the one that counts records. */
    private final List<Integer> lengths = new ArrayList<>();

    private NetcdfReader(byte[] bytes) {
        in = ByteBuffer.wrap(bytes).position(4);
        version = bytes[3];
    }

    static Contents read(byte[] bytes, Allowance allowance) {
        return new Contents("netcdf", NamedArray.variables(new NetcdfReader(bytes).arrays(allowance)));
    }

    private List<NamedArray> arrays(Allowance allowance) {
        int records = count();
        for (int n = listLength(); n > 0; n--) {
            names.add(text());
            lengths.add(count());
        }
        attributes(new HashMap<>(), new HashMap<>());
        List<Header> headers = new ArrayList<>();
        for (int n = listLength(); n > 0; n--) {
            headers.add(header());
        }
        long[] slabs = headers.stream()
                .filter(this::hasRecords)
                .mapToLong(header -> slab(header) * WIDTHS[header.type])
                .toArray();
        // The slabs of a record are padded to four bytes, unless there is only one.
        long recordSize = slabs.length == 1
                ? slabs[0]
                : Arrays.stream(slabs).map(bytes -> (bytes + 3) / 4 * 4).sum();
        List<NamedArray> arrays = new ArrayList<>();
        for (Header header : headers) {
            char kind = KINDS.charAt(header.type);
            int width = WIDTHS[header.type];
            long slab = slab(header);
            double count = (double) slab * (hasRecords(header) ? records : 1);
            if (count * width > in.capacity()) {
                throw new BufferUnderflowException();
            }
            if (kind == 'c' || count == 0) {
                continue;
            }
            double[] values = new double[allowance.take(count, width)];
            for (int i = 0; i < values.length; i++) {
                if (i % slab == 0) {
                    in.position(Math.toIntExact(header.start + i / slab * recordSize));
                }
                values[i] = NpyReader.next(in, kind, width);
            }
            int[] shape = Arrays.stream(header.dimensions)
                    .map(lengths::get)
                    .map(length -> length == 0 ? records : length)
                    .toArray();
            arrays.add(new NamedArray(
                            header.name,
                            Arrays.stream(header.dimensions)
                                    .mapToObj(names::get)
                                    .toList(),
                            new NumberArray(shape, values),
                            header.numbers,
                            header.words)
                    .unpacked(kind, width));
        }
        return arrays;
    }

    private boolean hasRecords(Header header) {
        return header.dimensions.length > 0 && lengths.get(header.dimensions[0]) == 0;
    }

    /** The values of one record, or all of them. */
    private long slab(Header header) {
        return Arrays.stream(header.dimensions)
                .skip(hasRecords(header) ? 1 : 0)
                .mapToLong(lengths::get)
                .reduce(1, Math::multiplyExact);
    }

    private Header header() {
        String name = text();
        int[] dimensions = new int[within(count(), 32)];
        Arrays.setAll(dimensions, d -> count());
        Map<String, double[]> numbers = new HashMap<>();
        Map<String, String> words = new HashMap<>();
        attributes(numbers, words);
        int type = in.getInt();
        in.position(in.position() + (version == 5 ? 8 : 4));
        return new Header(name, dimensions, numbers, words, type, version == 1 ? in.getInt() : in.getLong());
    }

    private void attributes(Map<String, double[]> numbers, Map<String, String> words) {
        for (int n = listLength(); n > 0; n--) {
            String name = text();
            int type = in.getInt();
            if (KINDS.charAt(type) == 'c') {
                words.put(name, text().trim());
            } else {
                double[] values = new double[within(count(), Math.min(1 << 16, in.remaining() / WIDTHS[type]))];
                Arrays.setAll(values, i -> NpyReader.next(in, KINDS.charAt(type), WIDTHS[type]));
                numbers.put(name, values);
                align();
            }
        }
    }

    private int listLength() {
        in.getInt();
        return within(count(), MOST_NAMES);
    }

    private int count() {
        return within(version == 5 ? in.getLong() : in.getInt(), Integer.MAX_VALUE);
    }

    private static int within(long count, int most) {
        if (count < 0 || count > most) {
            throw new BufferUnderflowException();
        }
        return (int) count;
    }

    private String text() {
        byte[] bytes = new byte[within(count(), in.remaining())];
        in.get(bytes);
        align();
        return new String(bytes, StandardCharsets.UTF_8);
    }

    private void align() {
        in.position((in.position() + 3) / 4 * 4);
    }
}
