package dev.residuum.format;

import static java.util.Objects.requireNonNull;

import dev.residuum.core.formula.Names;
import dev.residuum.core.problem.Fault;
import java.util.Collection;
import java.util.EnumSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A place in a request, with the value there if there is one. Reading it never throws: a fault is noted and a harmless
 * value is returned, so that one reply can list everything that is wrong.
 */
public final class Place {
    private static final int MOST_FAULTS = 100;

    private final @Nullable Json json;
    private final String pointer;
    private final List<Fault> faults;
    private final Set<String> asked = new LinkedHashSet<>();

    public Place(@Nullable Json json, String pointer, List<Fault> faults) {
        this.json = json;
        this.pointer = pointer;
        this.faults = faults;
    }

    public @Nullable Json json() {
        return json;
    }

    public String pointer() {
        return pointer;
    }

    public boolean isPresent() {
        return json != null;
    }

    /** Notes a fault, unless this place has one already. */
    public void fault(String message) {
        if (faults.size() < MOST_FAULTS
                && faults.stream()
                        .noneMatch(fault -> fault.pointer().equals(pointer)
                                && (isPresent() || fault.message().equals(message))
                                && !(json instanceof Json.Members))) {
            faults.add(new Fault(pointer, message));
        }
    }

    public int faultCount() {
        return faults.size();
    }

    /** A member, whose key is thereby known to {@link #close}. */
    public Place get(String key) {
        asked.add(key);
        return new Place(json == null ? null : json.member(key), Json.pointer(pointer, key), faults);
    }

    /** This place, with a fault if it is empty. */
    public Place required(String example) {
        if (json == null) {
            fault("'" + pointer.substring(pointer.lastIndexOf('/') + 1) + "' is missing. Give " + example + ".");
        }
        return this;
    }

    /** Whether there is an object here; anything else that is here is a fault. */
    public boolean isObject() {
        if (json != null && !(json instanceof Json.Members)) {
            fault("Expected an object, not " + json.describe() + ".");
        }
        return json instanceof Json.Members;
    }

    public Set<String> keys() {
        return isObject() && json instanceof Json.Members object
                ? object.members().keySet()
                : Set.of();
    }

    /** Notes every key that nobody asked for. */
    public void close() {
        keys().stream()
                .filter(key -> !asked.contains(key))
                .limit(MOST_FAULTS)
                .toList()
                .forEach(key -> new Place(json, Json.pointer(pointer, key), faults)
                        .fault("Unknown key '" + Names.shorten(key) + "'. " + Names.suggest(key, asked)));
    }

    public boolean isList() {
        return json != null && json.list() != null;
    }

    /** The elements of a list of at most so many. */
    public List<Place> items(int most) {
        List<Json> items = json == null ? List.of() : json.list();
        if (items == null || items.size() > most) {
            fault(
                    items == null
                            ? "Expected a list, not " + requireNonNull(json).describe() + "."
                            : "The list has " + items.size() + " entries, and the limit is " + most + ".");
            return List.of();
        }
        return IntStream.range(0, items.size())
                .mapToObj(i ->
                        new Place(items.get(i) == Json.Literal.NULL ? null : items.get(i), pointer + "/" + i, faults))
                .toList();
    }

    public @Nullable String text() {
        if (json != null && !(json instanceof Json.Words)) {
            fault("Expected text in quotes, not " + json.describe() + ".");
        }
        return json instanceof Json.Words words ? words.text() : null;
    }

    public boolean flag() {
        String text = json instanceof Json.Words words
                ? words.text().strip().toLowerCase(Locale.ROOT)
                : json == null ? "false" : json.describe();
        if (!text.equals("true") && !text.equals("false")) {
            fault("Expected true or false, not " + Names.shorten(text) + ".");
        }
        return text.equals("true");
    }

    /** One of some enumerated values, by its kebab-case name in any letter case. */
    public <E extends Enum<E>> @Nullable E choice(Collection<E> values) {
        String text = text();
        if (text == null) {
            return null;
        }
        String name = text.strip().toLowerCase(Locale.ROOT).replace('–', '-');
        E found = values.stream()
                .filter(value -> Names.of(value).equals(name))
                .findFirst()
                .orElse(null);
        if (found == null) {
            fault("'" + Names.shorten(text) + "' is not offered here. "
                    + Names.suggest(name, values.stream().map(Names::of).toList()));
        }
        return found;
    }

    public <E extends Enum<E>> E choice(E otherwise) {
        return Objects.requireNonNullElse(choice(EnumSet.allOf(otherwise.getDeclaringClass())), otherwise);
    }
}
