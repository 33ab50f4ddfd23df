package dev.residuum.format;

import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Decodes text as editors and spreadsheets save it. */
public final class Text {
    private static final Pattern NUMBER =
            Pattern.compile("[-+]?+(?:[0-9]++\\.?+[0-9]*+|\\.[0-9]++)(?:[eE][-+]?+[0-9]++)?+");

    /** A run of odd characters, or a piece of UTF-8, in text that was read as Windows-1252. */
    private static final Pattern NOT_WESTERN = Pattern.compile("[^\\p{ASCII}]{3}|[ÂÃ][^\\p{ASCII}]|\\uFFFD");

    private static final Pattern FULL_WIDTH = Pattern.compile("[\\uff01-\\uff5e]");

    private Text() {}

    /** UTF-8, UTF-16 or UTF-32, with or without a byte-order mark; what is none of them is Windows-1252. */
    public static String decode(byte[] bytes) {
        String text;
        try {
            text = charset(bytes).newDecoder().decode(ByteBuffer.wrap(bytes)).toString();
        } catch (CharacterCodingException notUnicode) {
            text = new String(bytes, Charset.forName("windows-1252"));
        }
        return text.startsWith("\uFEFF") ? text.substring(1) : text;
    }

    /** As {@link #decode}, for text whose words are kept: bytes that do not look like Western text in Windows-1252 are refused. */
    public static String decodeFaithfully(byte[] bytes) {
        String text = decode(bytes);
        boolean guessed = charset(bytes).equals(StandardCharsets.UTF_8)
                && !text.isEmpty()
                && text.getBytes(StandardCharsets.UTF_8).length > bytes.length;
        Matcher foreign = NOT_WESTERN.matcher(guessed ? text : "");
        if (foreign.find()) {
            throw new FormatException(
                    "Line " + text.substring(0, foreign.start() + 1).lines().count()
                            + " has bytes that are not UTF-8, and do not tell their code page. Save the file as UTF-8.");
        }
        return text;
    }

    private static Charset charset(byte[] bytes) {
        int[] b = IntStream.range(0, 4)
                .map(i -> i < bytes.length ? bytes[i] & 0xff : 1)
                .toArray();
        if (b[0] == 0 && b[1] == 0) {
            return Charset.forName("UTF-32BE");
        }
        if (b[2] == 0 && b[3] == 0) {
            return Charset.forName("UTF-32LE");
        }
        if (b[0] == 0 || (b[0] == 0xfe && b[1] == 0xff)) {
            return StandardCharsets.UTF_16BE;
        }
        return b[1] == 0 || (b[0] == 0xff && b[1] == 0xfe) ? StandardCharsets.UTF_16LE : StandardCharsets.UTF_8;
    }

    /** A line with odd spaces and minus signs made plain, and invisible marks dropped. */
    static String plain(String line) {
        boolean ascii = line.chars().allMatch(c -> c < 127 && c != 0x1a);
        return ascii
                ? line
                : line.replaceAll("[\\u00a0\\u2007\\u2009\\u202f\\u3000]", " ")
                        .replaceAll("[\\u2212\\u2013]", "-")
                        .replaceAll("[\\p{Cf}\\x1a]", "")
                        .transform(text -> FULL_WIDTH
                                .matcher(text)
                                .replaceAll(wide -> Matcher.quoteReplacement(
                                        Character.toString(wide.group().charAt(0) - 0xfee0))));
    }

    /** A decimal number, with a Fortran exponent too; NaN if it is none or not finite. */
    static double number(String token) {
        String text = token.replace('D', 'e').replace('d', 'e');
        int sign = text.length() - 4;
        // Fortran drops the letter from an exponent of three digits.
        if (sign > 2
                && "+-".indexOf(text.charAt(sign)) >= 0
                && text.indexOf('.') >= 0
                && Character.isDigit(text.charAt(sign - 1))) {
            text = text.substring(0, sign) + "e" + text.substring(sign);
        }
        double value = NUMBER.matcher(text).matches() ? Double.parseDouble(text) : Double.NaN;
        return Double.isFinite(value) ? value : Double.NaN;
    }

    /** A user's text as a CSV cell that no spreadsheet takes for a formula. */
    public static String csvCell(String text) {
        String safe = !text.isEmpty() && "=+-@\t\r".indexOf(text.charAt(0)) >= 0 ? "'" + text : text;
        return safe.chars().anyMatch(c -> ",;\"\r\n".indexOf(c) >= 0) ? '"' + safe.replace("\"", "\"\"") + '"' : safe;
    }
}
