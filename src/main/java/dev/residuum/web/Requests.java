package dev.residuum.web;

import dev.residuum.core.problem.Fault;
import dev.residuum.core.problem.InvalidProblemException;
import dev.residuum.format.Json;
import dev.residuum.format.Place;
import dev.residuum.format.result.ResultFormat;
import jakarta.servlet.http.HttpServletRequest;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpHeaders;
import org.springframework.http.MediaType;

/** Reads the parameters and headers that several routes share. */
final class Requests {
    private static final double LONGEST_WAIT = 3600;

    private Requests() {}

    static @Nullable String idempotencyKey(@Nullable String key) {
        if (key != null && (key.isBlank() || key.length() > 255)) {
            throw new InvalidProblemException("", "An Idempotency-Key has from 1 to 255 characters.");
        }
        return key;
    }

    /** The time, in milliseconds since 1970, until which {@code ?wait=} holds an answer. */
    static long deadline(@Nullable Double wait) {
        if (wait != null && !(wait >= 0)) {
            throw new InvalidProblemException("/wait", "'wait' is a number of seconds, 0 or more.");
        }
        return wait == null ? 0 : System.currentTimeMillis() + (long) (1000 * Math.min(wait, LONGEST_WAIT));
    }

    /** A query parameter that names one of some values, or null if it is absent. */
    static <E extends Enum<E>> @Nullable E choice(String name, @Nullable String given, Collection<E> values) {
        List<Fault> faults = new ArrayList<>();
        E chosen = new Place(given == null ? null : new Json.Words(given), "/" + name, faults).choice(values);
        if (!faults.isEmpty()) {
            throw new InvalidProblemException(faults);
        }
        return chosen;
    }

    /** The format that {@code ?format=} names, else the one that {@code Accept} likes best, else JSON. */
    static ResultFormat format(@Nullable String given, HttpServletRequest request, Set<ResultFormat> offered) {
        ResultFormat named = choice("format", given, offered);
        return named != null
                ? named
                : MediaType.parseMediaTypes(request.getHeader(HttpHeaders.ACCEPT)).stream()
                        .filter(type -> type.getQualityValue() > 0)
                        .sorted(Comparator.comparingDouble(type -> -type.getQualityValue()))
                        .flatMap(type -> offered.stream()
                                .filter(format -> type.includes(MediaType.valueOf(format.mediaType()))
                                        || (format == ResultFormat.NPY
                                                && type.equalsTypeAndSubtype(MediaType.APPLICATION_OCTET_STREAM))))
                        .findFirst()
                        .orElse(ResultFormat.JSON);
    }

    static boolean acceptsJson(HttpServletRequest request) {
        List<MediaType> accepted = MediaType.parseMediaTypes(Collections.list(request.getHeaders(HttpHeaders.ACCEPT)));
        return accepted.isEmpty()
                || accepted.stream()
                        .anyMatch(type -> type.includes(MediaType.APPLICATION_JSON)
                                || MediaType.valueOf("application/*+json").includes(type));
    }
}
