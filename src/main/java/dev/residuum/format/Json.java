package dev.residuum.format;

import dev.residuum.core.formula.Names;
import java.util.AbstractList;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.io.JsonStringEncoder;

/** A JSON value. Unlike a general tree it keeps a list of numbers as one array, so a grid of values costs 8 bytes each. */
public sealed interface Json {
    /** An object. */
    record Members(Map<String, Json> members) implements Json {}

    /** A list that holds something other than numbers and nulls. */
    record Items(List<Json> items) implements Json {}

    /** A list of numbers, with NaN for null. */
    record Numbers(double[] values) implements Json {}

    /** A number. */
    record Real(double value) implements Json {}

    /** A string. */
    record Words(String text) implements Json {}

    /** True, false or null. */
    enum Literal implements Json {
        TRUE,
        FALSE,
        NULL
    }

    /** The elements, if this is a list. */
    default @Nullable List<Json> list() {
        if (this instanceof Numbers numbers) {
            return new AbstractList<>() {
                @Override
                public Json get(int index) {
                    return Double.isNaN(numbers.values[index]) ? Literal.NULL : new Real(numbers.values[index]);
                }

                @Override
                public int size() {
                    return numbers.values.length;
                }
            };
        }
        return this instanceof Items items ? items.items : null;
    }

    /** The member of an object; null if there is none, or it is null. */
    default @Nullable Json member(String key) {
        Json found = this instanceof Members object ? object.members.get(key) : null;
        return found == Literal.NULL ? null : found;
    }

    /** A copy with the value at a path of keys and indices replaced; objects on the way are made as needed. */
    default Json with(List<String> path, Json value) {
        if (path.isEmpty()) {
            return value;
        }
        String key = path.get(0);
        List<String> rest = path.subList(1, path.size());
        List<Json> items = list();
        if (this instanceof Members object) {
            Map<String, Json> copy = new LinkedHashMap<>(object.members);
            copy.put(
                    key,
                    Objects.requireNonNullElse(member(key), new Members(Map.of()))
                            .with(rest, value));
            return new Members(copy);
        }
        if (items == null || !key.matches("[0-9]{1,9}") || Integer.parseInt(key) >= items.size()) {
            throw new FormatException("There is no place '" + Names.shorten(key) + "' in " + describe() + ".");
        }
        List<Json> copy = new ArrayList<>(items);
        copy.set(Integer.parseInt(key), copy.get(Integer.parseInt(key)).with(rest, value));
        return new Items(copy);
    }

    /** What kind of value this is, for a message. */
    default String describe() {
        return this instanceof Members ? "an object" : list() != null ? "a list" : Names.shorten(toText());
    }

    default String toText() {
        StringBuilder out = new StringBuilder();
        write(this, out);
        return out.toString();
    }

    private static void write(Json json, StringBuilder out) {
        List<Json> items = json.list();
        if (json instanceof Members object) {
            out.append('{');
            object.members.forEach((key, value) -> {
                write(new Words(key), out.append(out.charAt(out.length() - 1) == '{' ? "" : ","));
                write(value, out.append(':'));
            });
            out.append('}');
        } else if (items != null) {
            out.append('[');
            for (int i = 0; i < items.size(); i++) {
                write(items.get(i), out.append(i == 0 ? "" : ","));
            }
            out.append(']');
        } else if (json instanceof Words words) {
            JsonStringEncoder.getInstance().quoteAsString(words.text, out.append('"'));
            out.append('"');
        } else if (json instanceof Real real) {
            out.append(
                    Double.isInfinite(real.value)
                            ? (real.value > 0 ? "1e999" : "-1e999")
                            : real.value == Math.rint(real.value) && Math.abs(real.value) < 1e15
                                    ? Long.toString((long) real.value)
                                    : Double.toString(real.value));
        } else {
            out.append(Names.of((Literal) json));
        }
    }

    /** The JSON pointer to a member. */
    static String pointer(String parent, String key) {
        return parent + "/" + Names.shorten(key).replace("~", "~0").replace("/", "~1");
    }
}
