package dev.residuum.format.result;

import dev.residuum.core.grid.Grid;
import java.io.IOException;
import java.io.OutputStream;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import tools.jackson.core.JsonGenerator;
import tools.jackson.core.ObjectWriteContext;
import tools.jackson.core.StreamWriteFeature;
import tools.jackson.core.json.JsonFactory;

/** Writes the contract's JSON result. */
final class JsonWriter {
    private static final JsonFactory FACTORY = JsonFactory.builder()
            .enable(StreamWriteFeature.USE_FAST_DOUBLE_WRITER)
            .disable(StreamWriteFeature.AUTO_CLOSE_TARGET, StreamWriteFeature.AUTO_CLOSE_CONTENT)
            .build();

    private JsonWriter() {}

    static JsonGenerator open(OutputStream out) {
        return FACTORY.createGenerator(ObjectWriteContext.empty(), out);
    }

    static void number(JsonGenerator json, double value) {
        if (Double.isFinite(value)) {
            json.writeNumber(value);
        } else {
            json.writeNull();
        }
    }

    static void write(View view, OutputStream out) throws IOException {
        try (JsonGenerator json = open(out)) {
            json.writeStartObject().writeObjectPropertyStart("axes");
            for (int axis : view.shown()) {
                json.writeArrayPropertyStart(Grid.AXIS_NAMES.get(axis));
                for (int m = 0; m < view.indices()[axis].length; m++) {
                    json.writeNumber(view.place(axis, m));
                }
                json.writeEndArray();
            }
            json.writeEndObject();
            if (view.shown().length < view.file().axes().size()) {
                json.writeObjectPropertyStart("slice");
                IntStream.range(0, view.file().axes().size())
                        .filter(d -> Arrays.binarySearch(view.shown(), d) < 0)
                        .forEach(d -> json.writeNumberProperty(Grid.AXIS_NAMES.get(d), view.place(d, 0)));
                json.writeEndObject();
            }
            json.writeNumberProperty("time", view.file().time()).writeArrayPropertyStart("times");
            (view.times().isEmpty() ? List.of(0.0) : view.times()).forEach(json::writeNumber);
            json.writeEndArray().writeObjectPropertyStart("fields");
            for (String field : view.fields()) {
                writeField(view, field, json.writeName(field));
            }
            json.writeEndObject().writeEndObject();
        }
    }

    private static void writeField(View view, String field, JsonGenerator json) throws IOException {
        IntToDoubleFunction values = view.file().field(field);
        int[] shape = view.shape();
        // A list opens and closes at each multiple of the number of values in it.
        long[] spans = IntStream.range(0, shape.length)
                .mapToLong(d ->
                        Arrays.stream(shape, d, shape.length).asLongStream().reduce(1, (a, b) -> a * b))
                .toArray();
        long[] written = {0};
        view.forEach((i, j, k) -> {
            for (long span : spans) {
                if (written[0] % span == 0) {
                    json.writeStartArray();
                }
            }
            number(json, values.applyAsDouble(view.node(i, j, k)));
            written[0]++;
            for (long span : spans) {
                if (written[0] % span == 0) {
                    json.writeEndArray();
                }
            }
        });
    }
}
