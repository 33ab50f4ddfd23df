package dev.residuum.format;

import java.awt.image.Raster;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Reads the one band of a GeoTIFF. ImageIO undoes the compression, but knows predictors only for bytes; so it is shown a copy whose
 * header calls every byte a pixel, and the samples are put together here.
 */
final class GeoTiffReader {
    private static final int WIDTH = 256;
    private static final int HEIGHT = 257;
    private static final int BITS = 258;
    private static final int COMPRESSION = 259;
    private static final int PHOTOMETRIC = 262;
    private static final int BANDS = 277;
    private static final int PREDICTOR = 317;
    private static final int TILE_WIDTH = 322;
    private static final int TILE_HEIGHT = 323;
    private static final int SAMPLE_FORMAT = 339;
    private static final int PIXEL_SCALE = 33550;
    private static final int TIE_POINT = 33922;
    private static final int TRANSFORMATION = 34264;
    private static final int GEO_KEYS = 34735;
    private static final int GDAL_METADATA = 42112;
    private static final int GDAL_NO_DATA = 42113;
    private static final int RASTER_TYPE_KEY = 1025;
    /** None, LZW, Deflate under its two numbers, and PackBits. */
    private static final Set<Integer> COMPRESSIONS = Set.of(1, 5, 8, 32946, 32773);
    /** The bytes of each of TIFF's field types. */
    private static final int[] WIDTHS = {1, 1, 1, 2, 4, 8, 1, 1, 2, 4, 8, 4, 8};

    private final ByteBuffer file;
    /** Where each tag's entry lies in the first directory. */
    private final Map<Integer, Integer> entries = new HashMap<>();

    private GeoTiffReader(byte[] bytes) {
        file = ByteBuffer.wrap(bytes.clone()).order(bytes[0] == 'I' ? ByteOrder.LITTLE_ENDIAN : ByteOrder.BIG_ENDIAN);
        int directory = file.getInt(4);
        for (int n = 0; n < (file.getShort(directory) & 0xffff); n++) {
            entries.put(file.getShort(directory + 2 + 12 * n) & 0xffff, directory + 2 + 12 * n);
        }
    }

    static Contents read(byte[] bytes, Allowance allowance) throws IOException {
        GeoTiffReader tiff = new GeoTiffReader(bytes);
        boolean placed = tiff.entries.containsKey(PIXEL_SCALE) || tiff.entries.containsKey(TRANSFORMATION);
        boolean plain = tiff.whole(BANDS, 1) == 1
                && tiff.whole(BITS, 1) % 8 == 0
                && COMPRESSIONS.contains(tiff.whole(COMPRESSION, 1));
        allowance.unpack((double) tiff.whole(TILE_WIDTH, 0)
                * tiff.whole(TILE_HEIGHT, 0)
                * tiff.whole(BANDS, 1)
                * tiff.whole(BITS, 1)
                / 8);
        if (!placed && tiff.whole(BITS, 1) <= 8 && tiff.whole(BANDS, 1) <= 4) {
            return PictureReader.read(bytes, "tiff", allowance);
        }
        if (!plain) {
            throw new FormatException(
                    "The TIFF has several bands, fewer than 8 bits, or a compression other than LZW, Deflate and PackBits. Convert it with gdal_translate -b 1 -ot Float32 -co COMPRESS=DEFLATE.");
        }
        int width = tiff.whole(WIDTH, 0);
        int height = tiff.whole(HEIGHT, 0);
        double[] values = tiff.samples(width, height, allowance);
        // Without a place on the map, the top row is still the greatest y.
        List<Variable.Dimension> dimensions = placed
                ? tiff.places(width, height)
                : List.of(
                        Variable.Dimension.of("y", 1, Coordinate.evenly(0, -1, height)),
                        new Variable.Dimension("x", 0, width, null));
        Variable variable = Variable.arranged("value", dimensions, values);
        return new Contents(
                placed ? "geotiff" : "tiff", List.of(placed ? variable : Variable.bare("value", variable.array())));
    }

    private double[] numbers(int tag) {
        Integer entry = entries.get(tag);
        if (entry == null) {
            return new double[0];
        }
        int type = file.getShort(entry + 2);
        int count = Math.min(1 << 16, file.getInt(entry + 4));
        file.position(count * WIDTHS[type] <= 4 ? entry + 8 : file.getInt(entry + 8));
        return IntStream.range(0, count)
                .mapToDouble(i -> NpyReader.next(file, type >= 11 ? 'f' : 'u', WIDTHS[type]))
                .toArray();
    }

    private int whole(int tag, int otherwise) {
        return (int) Arrays.stream(numbers(tag)).findFirst().orElse(otherwise);
    }

    private String text(int tag) {
        return Arrays.stream(numbers(tag))
                .mapToObj(letter -> Character.toString((int) letter))
                .collect(Collectors.joining())
                .trim();
    }

    private void rewrite(int tag, int value) {
        Integer entry = entries.get(tag);
        if (entry != null && (tag == WIDTH || tag == TILE_WIDTH)) {
            file.putShort(entry + 2, (short) 4).putInt(entry + 8, value);
        } else if (entry != null) {
            file.putShort(entry + 2, (short) 3).putInt(entry + 4, 1).putShort(entry + 8, (short) value);
        }
    }

    private double[] samples(int width, int height, Allowance allowance) throws IOException {
        int size = whole(BITS, 8) / 8;
        char kind = " uifu".charAt(whole(SAMPLE_FORMAT, 1));
        int predictor = whole(PREDICTOR, 1);
        if (predictor == 3 && file.order() == ByteOrder.BIG_ENDIAN) {
            throw new FormatException(
                    "The TIFF is big-endian with a floating-point predictor, whose bytes programs order in different ways. Write it again with -co ENDIANNESS=LITTLE, or without the predictor.");
        }
        int tile = whole(TILE_WIDTH, width);
        int padded = ((width - 1) / tile + 1) * tile;
        if (Integer.bitCount(size) != 1 || size > 8 || width < 1 || height < 1 || tile < 1) {
            throw new IOException("no such samples");
        }
        double[] values = new double[allowance.take((double) width * height, (double) size * padded / width)];
        Map.of(WIDTH, padded * size, TILE_WIDTH, tile * size, BITS, 8, SAMPLE_FORMAT, 1, PREDICTOR, 1, PHOTOMETRIC, 1)
                .forEach(this::rewrite);
        Raster raster = PictureReader.decode(file.array(), "tiff", pixels -> {}).getRaster();
        double mark = Text.number(text(GDAL_NO_DATA));
        double noData = kind == 'f' && size == 4 ? (float) mark : mark;
        double scale = metadata("scale", 1);
        double offset = metadata("offset", 0);
        byte[] run = new byte[tile * size];
        for (int row = 0; row < height; row++) {
            for (int left = 0; left < width; left += tile) {
                raster.getDataElements(left * size, row, run.length, 1, run);
                ByteBuffer samples = predictor == 3
                        ? joinPlanes(run, size)
                        : ByteBuffer.wrap(predictor == 2 ? sumSamples(run, size) : run)
                                .order(file.order());
                for (int column = left; column < Math.min(width, left + tile); column++) {
                    double value = NpyReader.next(samples, kind, size);
                    values[row * width + column] =
                            value == noData || Math.abs(value) >= 3.4e38 ? Double.NaN : value * scale + offset;
                }
            }
        }
        return values;
    }

    /** Predictor 2 stores each sample as its difference from the one before, as integers. */
    private byte[] sumSamples(byte[] run, int size) {
        for (int at = size; at < run.length; at += size) {
            for (int k = 0, sum = 0; k < size; k++) {
                int i = at + (file.order() == ByteOrder.LITTLE_ENDIAN ? k : size - 1 - k);
                sum = (sum >> 8) + (run[i] & 255) + (run[i - size] & 255);
                run[i] = (byte) sum;
            }
        }
        return run;
    }

    /** Predictor 3 stores the first bytes of all samples, then their second bytes and so on, each as its difference from the byte before. */
    private static ByteBuffer joinPlanes(byte[] run, int size) {
        byte[] joined = new byte[run.length];
        int count = run.length / size;
        for (int i = 0, sum = 0; i < run.length; i++) {
            sum += run[i];
            joined[i % count * size + i / count] = (byte) sum;
        }
        return ByteBuffer.wrap(joined);
    }

    private double metadata(String role, double otherwise) {
        Matcher item = Pattern.compile("role=\"" + role + "\">([^<]*+)").matcher(text(GDAL_METADATA));
        return item.find() ? Text.number(item.group(1).strip()) : otherwise;
    }

    /** A pixel is an area, with its value at its centre, unless the keys call it a point. */
    private List<Variable.Dimension> places(int width, int height) {
        double[] matrix = numbers(TRANSFORMATION);
        if (matrix.length == 0) {
            double[] scale = numbers(PIXEL_SCALE);
            double[] tie = numbers(TIE_POINT);
            matrix = new double[] {
                scale[0], 0, 0, tie[3] - tie[0] * scale[0], 0, -scale[1], 0, tie[4] + tie[1] * scale[1]
            };
        }
        if (matrix[1] != 0 || matrix[4] != 0) {
            throw new FormatException(
                    "The GeoTIFF is rotated against its coordinates. Turn it north up with gdalwarp.");
        }
        double[] keys = numbers(GEO_KEYS);
        double half = IntStream.range(1, keys.length / 4)
                        .anyMatch(k -> keys[4 * k] == RASTER_TYPE_KEY && keys[4 * k + 3] == 2)
                ? 0
                : 0.5;
        return List.of(
                Variable.Dimension.of("y", 1, Coordinate.evenly(matrix[7] + half * matrix[5], matrix[5], height)),
                Variable.Dimension.of("x", 0, Coordinate.evenly(matrix[3] + half * matrix[0], matrix[0], width)));
    }
}
