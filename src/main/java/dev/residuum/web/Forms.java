package dev.residuum.web;

import dev.residuum.format.FormatException;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.tomcat.util.http.fileupload.MultipartStream;
import org.jspecify.annotations.Nullable;
import org.springframework.http.ContentDisposition;
import org.springframework.http.MediaType;

/** Takes the file out of a form, as curl's -F and a browser send it. */
final class Forms {
    private static final int MOST_PARTS = 100;
    private static final Pattern DISPOSITION = Pattern.compile("(?im)^content-disposition:(.*)$");

    /** The file, and the short fields beside it. */
    record Form(byte[] file, Map<String, String> fields) {}

    private Forms() {}

    static boolean isForm(@Nullable String contentType) {
        return String.valueOf(contentType).toLowerCase(Locale.ROOT).startsWith("multipart/");
    }

    static Form read(String contentType, byte[] body) {
        Map<String, String> fields = new HashMap<>();
        List<byte[]> files = new ArrayList<>();
        List<byte[]> others = new ArrayList<>();
        try {
            String boundary = Objects.requireNonNullElse(
                            MediaType.parseMediaType(contentType).getParameter("boundary"), "")
                    .replace("\"", "");
            MultipartStream parts = new MultipartStream(
                    new ByteArrayInputStream(body), boundary.getBytes(StandardCharsets.ISO_8859_1), null);
            for (boolean more = !boundary.isEmpty() && parts.skipPreamble();
                    more && files.size() + others.size() < MOST_PARTS;
                    more = parts.readBoundary()) {
                Matcher header = DISPOSITION.matcher(parts.readHeaders());
                ContentDisposition disposition =
                        ContentDisposition.parse(header.find() ? header.group(1) : "form-data");
                ByteArrayOutputStream content = new ByteArrayOutputStream();
                parts.readBodyData(content);
                (disposition.getFilename() != null ? files : others).add(content.toByteArray());
                if (disposition.getFilename() == null && content.size() > 0 && content.size() < 100) {
                    fields.put(String.valueOf(disposition.getName()), content.toString(StandardCharsets.UTF_8));
                }
            }
        } catch (IOException | IllegalArgumentException broken) {
            throw new FormatException(
                    "The form is cut short or malformed. Send it with curl -F file=@data.csv, or send the file itself with --data-binary @data.csv.");
        }
        List<byte[]> candidates = files.isEmpty() ? others : files;
        if (candidates.size() != 1) {
            throw new FormatException(
                    "The form holds " + files.size()
                            + " files. Send exactly one, as curl -F file=@data.csv does, or the file itself with --data-binary @data.csv.");
        }
        return new Form(candidates.get(0), fields);
    }
}
