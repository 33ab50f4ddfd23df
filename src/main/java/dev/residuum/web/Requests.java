package dev.residuum.web;

import dev.residuum.core.problem.Fault;
import dev.residuum.core.problem.InvalidProblemException;
import dev.residuum.format.FormatException;
import dev.residuum.format.Json;
import dev.residuum.format.JsonDocument;
import dev.residuum.format.Place;
import dev.residuum.format.Text;
import dev.residuum.format.result.ResultFormat;
import dev.residuum.job.Plans;
import dev.residuum.job.Refusal;
import dev.residuum.job.Settings;
import jakarta.servlet.http.HttpServletRequest;
import java.io.BufferedInputStream;
import java.io.ByteArrayInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.SequenceInputStream;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.zip.GZIPInputStream;
import java.util.zip.ZipException;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpHeaders;
import org.springframework.http.MediaType;
import org.springframework.stereotype.Component;

/** Reads bodies and parameters within the limits, whatever content type a client claims. */
@Component
class Requests {
    private static final int SMALL_BODY = 1 << 18;
    private static final double LONGEST_WAIT = 3600;

    /** What is done with a body while the memory for it is held. */
    interface Use<B, T> {
        T with(B body) throws IOException;
    }

    private final Settings settings;
    private final Plans plans;
    /** Reading takes several times a body's size, so large ones take turns. */
    private final Semaphore large = new Semaphore(1, true);

    Requests(Settings settings, Plans plans) {
        this.settings = settings;
        this.plans = plans;
    }

    <T> T json(HttpServletRequest request, Use<JsonDocument, T> use) throws IOException {
        return bytes(request, body -> use.with(plans.parse(Text.decodeFaithfully(body))));
    }

    /** The body, unzipped if it starts as gzip does. */
    <T> T bytes(HttpServletRequest request, Use<byte[], T> use) throws IOException {
        int limit = settings.bodyBytes();
        if (request.getContentLengthLong() > limit) {
            throw tooLarge();
        }
        if (String.valueOf(request.getContentType()).startsWith("multipart/")) {
            throw new FormatException("The body is a form. Send the file itself, with curl's --data-binary @file.");
        }
        try (InputStream in = unzipped(new BufferedInputStream(request.getInputStream()))) {
            byte[] start = in.readNBytes(Math.min(SMALL_BODY, limit + 1));
            if (start.length < SMALL_BODY && start.length <= limit) {
                return use.with(start);
            }
            if (!large.tryAcquire(30, TimeUnit.SECONDS)) {
                throw new Refusal(
                        Refusal.Kind.BUSY, "The service is busy with other large uploads. Try again shortly.");
            }
            try {
                byte[] body = new SequenceInputStream(new ByteArrayInputStream(start), in).readNBytes(limit + 1);
                if (body.length > limit) {
                    throw tooLarge();
                }
                return use.with(body);
            } finally {
                large.release();
            }
        } catch (ZipException | EOFException broken) {
            throw new FormatException(
                    "The body is cut short, or its gzip is damaged. Send it again, with curl's --data-binary.");
        } catch (InterruptedException interrupted) {
            Thread.currentThread().interrupt();
            throw new Refusal(Refusal.Kind.BUSY, "The service is stopping. Try again shortly.");
        }
    }

    private static InputStream unzipped(InputStream in) throws IOException {
        in.mark(2);
        boolean zipped = in.read() == 0x1f && in.read() == 0x8b;
        in.reset();
        return zipped ? new GZIPInputStream(in) : in;
    }

    private Refusal tooLarge() {
        return new Refusal(
                Refusal.Kind.TOO_LARGE,
                "The body, once unzipped, is larger than the limit of " + settings.bodyBytes()
                        + " bytes. Send values as .npy, or raise residuum.limits.body-size.");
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
}
