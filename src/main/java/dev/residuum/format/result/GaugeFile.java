package dev.residuum.format.result;

import dev.residuum.format.Text;
import java.io.BufferedInputStream;
import java.io.BufferedWriter;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import tools.jackson.core.JsonGenerator;

/**
 * The record of a job's gauges, which can be read while it grows. Format 1, big-endian: that number, the counts and names
 * of the gauges and of the fields, then a row for each step: the time, and each gauge's fields.
 */
public final class GaugeFile {
    private static final int VERSION = 1;

    private final Path path;
    private final List<String> gauges;
    private final List<String> fields;
    private final long rows;

    public GaugeFile(Path path) throws IOException {
        this.path = path;
        long size = Files.size(path);
        try (DataInputStream in = new DataInputStream(new BufferedInputStream(Files.newInputStream(path)))) {
            if (in.readInt() != VERSION) {
                throw new IOException("not a gauge file of format " + VERSION);
            }
            gauges = names(in);
            fields = names(in);
        }
        rows = Math.max(0, size - header(gauges, fields).length) / (8L * width());
    }

    public static byte[] header(List<String> gauges, List<String> fields) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        DataOutputStream out = new DataOutputStream(bytes);
        out.writeInt(VERSION);
        for (List<String> names : List.of(gauges, fields)) {
            out.writeInt(names.size());
            for (String name : names) {
                out.writeUTF(name);
            }
        }
        return bytes.toByteArray();
    }

    private static List<String> names(DataInputStream in) throws IOException {
        List<String> names = new ArrayList<>();
        for (int n = in.readInt(); n > 0; n--) {
            names.add(in.readUTF());
        }
        return names;
    }

    private int width() {
        return 1 + gauges.size() * fields.size();
    }

    private DataInputStream rows() throws IOException {
        DataInputStream in = new DataInputStream(new BufferedInputStream(Files.newInputStream(path), 1 << 16));
        in.skipNBytes(header(gauges, fields).length);
        return in;
    }

    /** A column for the time and one for each gauge, called gauge.field if there are several fields. */
    public void writeCsv(OutputStream out) throws IOException {
        Writer text = new BufferedWriter(new OutputStreamWriter(out, StandardCharsets.UTF_8));
        text.write(gauges.stream()
                .flatMap(gauge ->
                        fields.stream().map(field -> Text.csvCell(fields.size() == 1 ? gauge : gauge + "." + field)))
                .collect(Collectors.joining(",", "time,", "\n")));
        try (DataInputStream in = rows()) {
            for (long at = 1; at <= rows * width(); at++) {
                text.append(CsvWriter.number(in.readDouble())).append(at % width() == 0 ? '\n' : ',');
            }
        }
        text.flush();
    }

    /** {"times": [...], "gauges": {NAME: {FIELD: [...]}}}. */
    public void writeJson(OutputStream out) throws IOException {
        try (JsonGenerator json = JsonWriter.open(out)) {
            writeColumn(json.writeStartObject().writeName("times"), 0).writeObjectPropertyStart("gauges");
            for (int g = 0; g < gauges.size(); g++) {
                json.writeObjectPropertyStart(gauges.get(g));
                for (int f = 0; f < fields.size(); f++) {
                    writeColumn(json.writeName(fields.get(f)), 1 + g * fields.size() + f);
                }
                json.writeEndObject();
            }
            json.writeEndObject().writeEndObject();
        }
    }

    private JsonGenerator writeColumn(JsonGenerator json, int column) throws IOException {
        json.writeStartArray();
        try (DataInputStream in = rows()) {
            for (long row = 0; row < rows; row++) {
                in.skipNBytes(8L * (row == 0 ? column : width() - 1));
                JsonWriter.number(json, in.readDouble());
            }
        }
        return json.writeEndArray();
    }
}
