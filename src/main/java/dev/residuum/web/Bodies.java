package dev.residuum.web;

import dev.residuum.format.ForeignFormats;
import dev.residuum.format.FormatException;
import dev.residuum.format.JsonDocument;
import dev.residuum.format.Text;
import dev.residuum.format.Uploads;
import dev.residuum.job.Plans;
import dev.residuum.job.Refusal;
import dev.residuum.job.Settings;
import jakarta.servlet.http.HttpServletRequest;
import java.io.BufferedInputStream;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.StandardOpenOption;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import org.apache.commons.compress.compressors.gzip.GzipCompressorInputStream;
import org.springframework.stereotype.Component;

/**
 * Reads a request's body within the limits, whatever content type the client claims. Parsing takes several times a body's
 * size, so large ones take turns; they wait in a temporary file until they have arrived, so that a slow one holds up nobody.
 */
@Component
class Bodies {
    private static final int SMALL_BODY = 1 << 18;
    /** How many bodies of the greatest size one client may have on their way. */
    private static final int SPOOLED_BODIES = 16;

    /** What is done with a body while the memory for it is held. */
    interface Use<B, T> {
        T with(B body) throws IOException;
    }

    private final Settings settings;
    private final Plans plans;
    private final Semaphore large = new Semaphore(1, true);
    private final Map<String, AtomicLong> spooled = new ConcurrentHashMap<>();

    Bodies(Settings settings, Plans plans) {
        this.settings = settings;
        this.plans = plans;
    }

    <T> T json(HttpServletRequest request, Use<JsonDocument, T> use) throws IOException {
        return bytes(request, body -> {
            ForeignFormats.refuse(body);
            return use.with(plans.parse(Text.decodeFaithfully(body)));
        });
    }

    /** The body, or the file of a form; unzipped if it starts as gzip does. */
    <T> T bytes(HttpServletRequest request, Use<byte[], T> use) throws IOException {
        return form(request, form -> use.with(form.file()));
    }

    <T> T form(HttpServletRequest request, Use<Forms.Form, T> use) throws IOException {
        if (!Forms.isForm(request.getContentType())) {
            return whole(request, false, body -> use.with(new Forms.Form(body, Map.of())));
        }
        return whole(request, true, body -> {
            Forms.Form form = Forms.read(request.getContentType(), body);
            return use.with(
                    new Forms.Form(unpack(new ByteArrayInputStream(form.file()), Integer.MAX_VALUE), form.fields()));
        });
    }

    private <T> T whole(HttpServletRequest request, boolean mayGrow, Use<byte[], T> use) throws IOException {
        if (request.getContentLengthLong() > settings.bodyBytes()) {
            throw tooLarge();
        }
        InputStream in = request.getInputStream();
        byte[] start = receive(in);
        if (start.length == SMALL_BODY) {
            return spool(start, in, use);
        }
        byte[] body = unpack(new ByteArrayInputStream(start), SMALL_BODY);
        return body.length < SMALL_BODY && !mayGrow && !Uploads.isPacked(body)
                ? use.with(body)
                : inTurn(new ByteArrayInputStream(start), use);
    }

    private static byte[] receive(InputStream in) {
        try {
            return in.readNBytes(SMALL_BODY);
        } catch (IOException broken) {
            throw damaged();
        }
    }

    private <T> T spool(byte[] start, InputStream rest, Use<byte[], T> use) throws IOException {
        AtomicLong clients = spooled.computeIfAbsent(Access.owner(), owner -> new AtomicLong());
        long size = 0;
        try (FileChannel file = FileChannel.open(
                Files.createTempFile("residuum-body", null),
                StandardOpenOption.READ,
                StandardOpenOption.WRITE,
                StandardOpenOption.DELETE_ON_CLOSE)) {
            for (byte[] part = start; part.length > 0; part = receive(rest)) {
                size += part.length;
                if (clients.addAndGet(part.length) > (long) SPOOLED_BODIES * settings.bodyBytes()) {
                    throw busy();
                }
                if (size > settings.bodyBytes()) {
                    throw tooLarge();
                }
                Channels.newOutputStream(file).write(part);
            }
            return inTurn(Channels.newInputStream(file.position(0)), use);
        } finally {
            clients.addAndGet(-size);
        }
    }

    private <T> T inTurn(InputStream arrived, Use<byte[], T> use) throws IOException {
        try {
            if (!large.tryAcquire(30, TimeUnit.SECONDS)) {
                throw busy();
            }
        } catch (InterruptedException interrupted) {
            Thread.currentThread().interrupt();
            throw new Refusal(Refusal.Kind.BUSY, "The service is stopping. Try again shortly.");
        }
        try {
            return use.with(unpack(arrived, Integer.MAX_VALUE));
        } finally {
            large.release();
        }
    }

    /**
     * At most so many bytes of the content. The JDK's own reader stops without a word at a gzip member that is late or damaged
     * (JDK-7036144); this one reads them all.
     */
    private byte[] unpack(InputStream arrived, int most) throws IOException {
        InputStream in = new BufferedInputStream(arrived);
        in.mark(2);
        boolean zipped = in.read() == 0x1f && in.read() == 0x8b;
        in.reset();
        int length = Math.min(most, settings.bodyBytes() + 1);
        byte[] content = zipped ? unzip(in, length) : in.readNBytes(length);
        if (content.length > settings.bodyBytes()) {
            throw tooLarge();
        }
        return content;
    }

    private static byte[] unzip(InputStream zipped, int length) {
        try (InputStream in = GzipCompressorInputStream.builder()
                .setInputStream(zipped)
                .setDecompressConcatenated(true)
                .get()) {
            return in.readNBytes(length);
        } catch (IOException | IllegalArgumentException broken) {
            throw damaged();
        }
    }

    private static FormatException damaged() {
        return new FormatException(
                "The body is cut short, or its gzip is damaged. Send it again, with curl's --data-binary.");
    }

    private static Refusal busy() {
        return new Refusal(Refusal.Kind.BUSY, "The service is busy with other large uploads. Try again shortly.");
    }

    private Refusal tooLarge() {
        return new Refusal(
                Refusal.Kind.TOO_LARGE,
                "The body, once unzipped, is larger than the limit of " + settings.bodyBytes()
                        + " bytes. Cut out the region that you need, thin it or store it in single precision; upload large values of a problem as a dataset; or raise residuum.limits.body-size.");
    }
}
