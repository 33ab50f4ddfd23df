package dev.residuum.format;

import dev.residuum.core.formula.Names;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads NumPy's .npy: either order, either endianness, and float, integer and boolean types. */
final class NpyReader {
    static final byte[] MAGIC = {(byte) 0x93, 'N', 'U', 'M', 'P', 'Y'};

    private NpyReader() {}

    static boolean recognizes(byte[] bytes) {
        return bytes.length >= MAGIC.length && Arrays.equals(bytes, 0, MAGIC.length, MAGIC, 0, MAGIC.length);
    }

    static NumberArray read(byte[] bytes) {
        ByteBuffer data = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
        int start = bytes.length < 12 || bytes[6] == 1 ? 10 : 12;
        long length = bytes.length < 12 ? 2 : start == 10 ? data.getShort(8) & 0xffff : data.getInt(8) & 0xffffffffL;
        if (start + length > bytes.length || length > 65_535) {
            throw new FormatException("The .npy header is cut short: the file has " + bytes.length + " bytes of "
                    + (start + length) + ". Send it with curl's --data-binary.");
        }
        String header = new String(bytes, start, (int) length, StandardCharsets.ISO_8859_1);
        String type = entry(header, "descr", "['\"]([^'\"]*)");
        if (!type.matches("[<>|=](f[248]|[iu][1248]|b1)")) {
            throw new FormatException("The .npy type is '" + Names.shorten(type) + "'"
                    + (type.matches(".c.*") ? ", which is complex" : "")
                    + ". Save real numbers, as array.astype(float).");
        }
        int[] shape = Pattern.compile("[0-9]+")
                .matcher(entry(header, "shape", "\\(([0-9, L]*)\\)"))
                .results()
                .mapToInt(found -> (int) Double.parseDouble(found.group()))
                .toArray();
        int width = type.charAt(2) - '0';
        double count = Arrays.stream(shape).asDoubleStream().reduce(1, (a, b) -> a * b);
        long present = bytes.length - start - length;
        if (count * width != present || count == 0) {
            throw new FormatException("The .npy shape " + Names.shorten(NumberArray.describe(shape)) + " needs "
                    + Names.number(count, 12) + " values, and the file has " + present / width
                    + ". Send it whole, with curl's --data-binary.");
        }
        if (count > Runtime.getRuntime().maxMemory() / 64.0) {
            throw new FormatException(
                    "The .npy has " + (long) count + " values, which is too many for this service's heap.");
        }
        data.position(start + (int) length)
                .order(type.charAt(0) == '>' ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN);
        boolean fortran = entry(header, "fortran_order", "(True|False)").equals("True");
        double[] values = new double[(int) count];
        for (int i = 0; i < values.length; i++) {
            values[fortran ? transposed(i, shape) : i] = next(data, type.charAt(1), width);
        }
        return new NumberArray(shape, values);
    }

    private static String entry(String header, String key, String value) {
        Matcher found =
                Pattern.compile("['\"]" + key + "['\"]\\s*:\\s*" + value).matcher(header);
        if (!found.find()) {
            throw new FormatException(
                    "The .npy header has no plain '" + key + "'. Save an array of numbers with numpy.save.");
        }
        return found.group(1);
    }

    private static int transposed(int index, int[] shape) {
        int place = 0;
        for (int length : shape) {
            place = place * length + index % length;
            index /= length;
        }
        return place;
    }

    /** The next number of a kind (f, i, u or b) and a width in bytes. */
    static double next(ByteBuffer data, char kind, int width) {
        long bits = switch (width) {
            case 1 -> data.get();
            case 2 -> data.getShort();
            case 4 -> data.getInt();
            default -> data.getLong();
        };
        if (kind != 'f') {
            return (double) bits + (kind == 'u' && bits < 0 ? Math.scalb(1.0, 8 * width) : 0);
        }
        if (width > 2) {
            return width == 4 ? Float.intBitsToFloat((int) bits) : Double.longBitsToDouble(bits);
        }
        int exponent = (int) (bits >> 10) & 31;
        double size = exponent == 31
                ? Double.NaN
                : Math.scalb((double) ((bits & 1023) + (exponent == 0 ? 0 : 1024)), Math.max(exponent, 1) - 25);
        return bits < 0 ? -size : size;
    }
}
