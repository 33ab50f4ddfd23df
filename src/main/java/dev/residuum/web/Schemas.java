package dev.residuum.web;

import dev.residuum.core.formula.Names;
import io.swagger.v3.oas.models.media.JsonSchema;
import io.swagger.v3.oas.models.media.Schema;
import java.util.Collection;
import java.util.EnumSet;
import java.util.LinkedHashSet;
import java.util.List;

/** A small vocabulary for writing JSON schemas. */
final class Schemas {
    private Schemas() {}

    static Schema<Object> of(String type) {
        JsonSchema schema = new JsonSchema();
        schema.setTypes(new LinkedHashSet<>(List.of(type.split("\\|", -1))));
        return schema;
    }

    static Schema<Object> ref(String name) {
        JsonSchema schema = new JsonSchema();
        schema.set$ref("#/components/schemas/" + name);
        return schema;
    }

    static Schema<Object> described(Schema<Object> schema, String description) {
        schema.setDescription(description);
        return schema;
    }

    static Schema<Object> list(Schema<Object> items) {
        Schema<Object> schema = of("array");
        schema.setItems(items);
        return schema;
    }

    static Schema<Object> map(Schema<Object> values) {
        Schema<Object> schema = of("object");
        schema.setAdditionalProperties(values);
        return schema;
    }

    static Schema<Object> names(Collection<? extends Enum<?>> values) {
        Schema<Object> schema = of("string");
        values.forEach(value -> schema.addEnumItemObject(Names.of(value)));
        return schema;
    }

    static <E extends Enum<E>> Schema<Object> names(Class<E> type) {
        return names(EnumSet.allOf(type));
    }

    /** Starts an object that has no keys but those it is given. */
    static Members object() {
        return new Members();
    }

    static Alternatives either(Schema<Object> first) {
        return new Alternatives().or(first);
    }

    static final class Members {
        private final Schema<Object> schema = of("object");

        Members with(String key, Schema<Object> value) {
            schema.addProperty(key, value);
            return this;
        }

        Members with(String key, Schema<Object> value, String description) {
            return with(key, described(value, description));
        }

        Members need(String key, Schema<Object> value) {
            schema.addRequiredItem(key);
            return with(key, value);
        }

        Schema<Object> end() {
            schema.setAdditionalProperties(false);
            return schema;
        }
    }

    static final class Alternatives {
        private final JsonSchema schema = new JsonSchema();

        Alternatives or(Schema<Object> other) {
            schema.addAnyOfItem(other);
            return this;
        }

        Schema<Object> end() {
            return schema;
        }
    }
}
