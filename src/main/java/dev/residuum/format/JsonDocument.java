package dev.residuum.format;

import static java.util.Objects.requireNonNull;

import dev.residuum.core.formula.Names;
import dev.residuum.core.problem.Fault;
import dev.residuum.core.problem.InvalidProblemException;
import java.io.StringReader;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import tools.jackson.core.JacksonException;
import tools.jackson.core.JsonParser;
import tools.jackson.core.JsonToken;
import tools.jackson.core.ObjectReadContext;
import tools.jackson.core.StreamReadConstraints;
import tools.jackson.core.TokenStreamLocation;
import tools.jackson.core.json.JsonFactory;
import tools.jackson.core.json.JsonReadFeature;

/**
 * A parsed request body.
 *
 * @param text strict JSON: the body itself, unless it had comments, trailing commas or NaN
 * @param faults the keys that are repeated
 */
public record JsonDocument(Json root, String text, List<Fault> faults) {
    private static final JsonFactory STRICT = JsonFactory.builder()
            .streamReadConstraints(StreamReadConstraints.builder()
                    .maxStringLength(Integer.MAX_VALUE)
                    .maxNestingDepth(Integer.MAX_VALUE)
                    .build())
            .build();
    private static final JsonFactory LENIENT = STRICT.rebuild()
            .enable(
                    JsonReadFeature.ALLOW_JAVA_COMMENTS,
                    JsonReadFeature.ALLOW_YAML_COMMENTS,
                    JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS,
                    JsonReadFeature.ALLOW_TRAILING_COMMA)
            .build();
    /** Numbers in lists do not count: the size of the body limits them. */
    private static final int MOST_VALUES = 300_000;

    /** Throws a {@link FormatException} for what is not JSON, and an {@link InvalidProblemException} past a limit. */
    public static JsonDocument parse(String text, int maxDepth) {
        try {
            return parse(STRICT, text, maxDepth);
        } catch (JacksonException strict) {
            try {
                JsonDocument lenient = parse(LENIENT, text, maxDepth);
                return new JsonDocument(lenient.root, lenient.root.toText(), lenient.faults);
            } catch (JacksonException fault) {
                ForeignFormats.refuseYaml(text);
                TokenStreamLocation place = fault.getLocation();
                String cause = String.valueOf(fault.getOriginalMessage())
                        .replaceAll("(?s) ?\\(?(start marker|for \\w+ starting) at .*|: enable `.*", "");
                throw new FormatException("The body is not JSON"
                        + (place == null ? "" : " at line " + place.getLineNr() + ", column " + place.getColumnNr())
                        + ": " + Names.shorten(cause)
                        + ". Keys and formulas go in straight double quotes, and commas go between members.");
            }
        }
    }

    private static JsonDocument parse(JsonFactory factory, String text, int maxDepth) {
        try (JsonParser parser = factory.createParser(ObjectReadContext.empty(), new StringReader(text))) {
            if (parser.nextToken() == null) {
                throw new FormatException("The body is empty. Send JSON, with curl as --data-binary @problem.json.");
            }
            Builder builder = new Builder(parser, maxDepth);
            Json root = builder.value(0);
            if (parser.nextToken() != null) {
                throw new FormatException("The body goes on after the JSON ends, at line "
                        + parser.currentTokenLocation().getLineNr() + ". Send one object.");
            }
            return new JsonDocument(root, text, builder.faults);
        }
    }

    private static final class Builder {
        final JsonParser parser;
        final int maxDepth;
        final List<Fault> faults = new ArrayList<>();
        int values;

        Builder(JsonParser parser, int maxDepth) {
            this.parser = parser;
            this.maxDepth = maxDepth;
        }

        String here() {
            return Names.shorten(parser.streamReadContext().pathAsPointer().toString());
        }

        Json value(int depth) {
            if (depth > maxDepth) {
                throw new InvalidProblemException(
                        here(), "The JSON nests deeper than the limit of " + maxDepth + ". Flatten it.");
            }
            if (++values > MOST_VALUES) {
                throw new InvalidProblemException(
                        here(),
                        "The JSON has more than " + MOST_VALUES
                                + " lists, objects and strings. Upload large values as a dataset.");
            }
            return switch (parser.currentToken()) {
                case START_OBJECT -> members(depth);
                case START_ARRAY -> items(depth);
                case VALUE_STRING -> new Json.Words(parser.getString());
                case VALUE_NUMBER_INT, VALUE_NUMBER_FLOAT -> single();
                case VALUE_TRUE -> Json.Literal.TRUE;
                case VALUE_FALSE -> Json.Literal.FALSE;
                default -> Json.Literal.NULL;
            };
        }

        /** Python writes NaN and Infinity. In a list, NaN is a missing value. */
        double number() {
            return Double.parseDouble(parser.getString().replace("INF", "Infinity"));
        }

        Json single() {
            if (Double.isNaN(number()) && !parser.streamReadContext().inArray() && faults.size() < 100) {
                faults.add(new Fault(here(), "NaN is no value here. Give a finite number, or leave the key out."));
            }
            return Double.isNaN(number()) ? Json.Literal.NULL : new Json.Real(number());
        }

        Json members(int depth) {
            Map<String, Json> members = new LinkedHashMap<>();
            while (parser.nextToken() != JsonToken.END_OBJECT) {
                String key = parser.currentName();
                if (members.containsKey(key) && faults.size() < 100) {
                    faults.add(new Fault(here(), "The key '" + Names.shorten(key) + "' is repeated. Keep one."));
                }
                parser.nextToken();
                members.put(key, value(depth + 1));
            }
            return new Json.Members(members);
        }

        Json items(int depth) {
            DoubleStream.Builder numbers = DoubleStream.builder();
            while (parser.nextToken().isNumeric() || parser.currentToken() == JsonToken.VALUE_NULL) {
                numbers.add(parser.currentToken().isNumeric() ? number() : Double.NaN);
            }
            Json leading = new Json.Numbers(numbers.build().toArray());
            if (parser.currentToken() == JsonToken.END_ARRAY) {
                return leading;
            }
            List<Json> before = requireNonNull(leading.list());
            values += before.size();
            Json next = value(depth + 1);
            List<Json> items = new ArrayList<>(before);
            items.add(next);
            while (parser.nextToken() != JsonToken.END_ARRAY) {
                items.add(value(depth + 1));
            }
            return new Json.Items(items);
        }
    }
}
