package dev.residuum.format;

import dev.residuum.core.formula.Names;
import java.io.IOException;
import java.io.InputStream;

/** What a file may still unpack to. Readers ask before they allocate. */
final class Allowance {
    /** As doubles these take an eighth of the heap, and they are copied once or twice. */
    static final long MOST_VALUES = Math.min(1 << 27, Runtime.getRuntime().maxMemory() / 64);

    private final long mostBytes;
    private double bytes;
    private double values;

    Allowance(long mostBytes) {
        this.mostBytes = mostBytes;
    }

    /** Counts an array whose values take so many bytes each in the unpacked file, and returns its length. */
    int take(double count, double bytesEach) {
        values += count;
        unpack(count * bytesEach);
        if (values > MOST_VALUES) {
            throw new TooLargeException("The file holds " + Names.number(values, 4)
                    + " values or more, and this service's heap allows " + MOST_VALUES
                    + ". Cut out the region that you need, thin it, or give the service a larger heap.");
        }
        return (int) count;
    }

    void unpack(double more) {
        bytes += more;
        if (bytes > mostBytes) {
            throw new TooLargeException("The file unpacks to more than the limit of " + mostBytes
                    + " bytes. Cut out the region that you need, thin it, or raise residuum.limits.body-size.");
        }
    }

    /** The rest of a stream, which is counted as it comes. */
    byte[] read(InputStream in) throws IOException {
        byte[] content = in.readNBytes((int) (mostBytes - bytes) + 1);
        unpack(content.length);
        return content;
    }
}
