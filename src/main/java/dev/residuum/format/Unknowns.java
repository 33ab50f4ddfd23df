package dev.residuum.format;

import static java.util.Objects.requireNonNull;

import dev.residuum.core.formula.Mention;
import dev.residuum.core.formula.Names;
import java.util.ArrayDeque;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Finds the unknowns of typed equations: the names that nothing else defines. */
final class Unknowns {
    private record Found(Place place, Mention mention) {}

    private final Formulas formulas;
    private final Place parameters;
    private final Map<String, Found> found = new LinkedHashMap<>();
    private final Set<String> differentiated = new HashSet<>();

    /** The formulas must know the axes by now, and not yet the parameters. */
    Unknowns(Formulas formulas, Place parameters, List<Place> equations) {
        this.formulas = formulas;
        this.parameters = parameters;
        Set<String> visited = new HashSet<>();
        Deque<Place> waiting = new ArrayDeque<>(equations);
        while (!waiting.isEmpty()) {
            Place place = waiting.remove();
            List<Mention> mentions = place.json() instanceof Json.Words
                    ? formulas.parsed(place, text -> Mention.in(text, this::isDefined, formulas.limits))
                    : null;
            for (Mention mention : mentions == null ? List.<Mention>of() : mentions) {
                if (parameters.keys().contains(mention.name()) && visited.add(mention.name())) {
                    waiting.add(parameters.get(mention.name()));
                }
                if (!isDefined(mention.name())) {
                    found.putIfAbsent(mention.name(), new Found(place, mention));
                }
                if (mention.differentiated()) {
                    differentiated.add(mention.name());
                }
            }
        }
        // Euler's number, the time and the normal are what they seem, unless they are differentiated.
        found.keySet()
                .removeIf(name -> List.of("t", "x", "y", "z").contains(name)
                        || (List.of("e", "normal").contains(name) && !differentiated.contains(name)));
    }

    private boolean isDefined(String name) {
        return parameters.keys().contains(name) || formulas.tensor(name) != null;
    }

    /** Those that are differentiated come first; otherwise they are in the order of their first mention. */
    List<String> names() {
        return found.keySet().stream()
                .sorted(Comparator.comparing(name -> !differentiated.contains(name)))
                .toList();
    }

    /** Says what is wrong if they are not as many as the equations. */
    void requireCount(int equations, Place equation) {
        List<String> names = names();
        if (names.size() == equations) {
            return;
        }
        String count = "There " + (equations == 1 ? "is 1 equation" : "are " + equations + " equations") + " for "
                + names.size() + " unknown(s)" + (names.isEmpty() ? "" : ": " + Names.shorten(String.join(", ", names)))
                + ". ";
        if (names.size() < equations) {
            equation.fault(
                    count
                            + "The unknowns are the names that nothing else defines; remove an equation, or a parameter that has an unknown's name.");
            return;
        }
        List<String> doubtful = names.subList(equations, names.size());
        String suspect = names.stream()
                .filter(name ->
                        !differentiated.contains(name) && suggestion(name).startsWith("Did"))
                .findFirst()
                .orElse(doubtful.get(0));
        Found first = requireNonNull(found.get(suspect));
        (first.place.pointer().startsWith(equation.pointer()) ? first.place : equation)
                .fault(count + "Nothing defines '" + Names.shorten(suspect) + "', at position "
                        + first.mention.position() + " of " + first.place.pointer() + ". "
                        + (suggestion(suspect).startsWith("Did") ? suggestion(suspect) + " Otherwise add" : "Add")
                        + " it to 'parameters', or give it an equation."
                        + OtherNotations.hint(String.valueOf(first.place.text())));
    }

    private String suggestion(String name) {
        return Names.suggest(name, parameters.keys().isEmpty() ? List.of("pi") : parameters.keys());
    }
}
