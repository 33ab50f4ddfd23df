package dev.residuum.job;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The iterations and steps of one attempt, in bounded memory. Of each kind it keeps the first, the last, and every 2^k-th
 * between, with k rising as needed. The solver only ever takes a lock that no listener holds while it writes.
 */
public final class History {
    /** What an entry counts. */
    public enum Kind {
        LINEAR,
        NONLINEAR,
        STEP,
        LEVEL
    }

    /**
     * One iteration or step.
     *
     * @param sequence its place among all that happened
     * @param value the relative residual, the time that a step reached, or a level's relative estimate
     * @param outer how many nonlinear iterations had ended before it; for a level, its nodes
     */
    public record Entry(long sequence, Kind kind, long number, double value, double seconds, long outer) {}

    private static final int MOST_OF_A_KIND = 1000;
    private static final byte FORMAT = 1;
    private static final int ENTRY_BYTES = 41;

    private static final class Series {
        final List<Entry> kept = new ArrayList<>();
        long count;
        long stride = 1;

        @Nullable
        Entry last;
    }

    /** The kinds by their stored number. */
    private static final List<Kind> KINDS = List.of(Kind.LINEAR, Kind.NONLINEAR, Kind.STEP, Kind.LEVEL);

    private final List<Series> series = KINDS.stream().map(kind -> new Series()).toList();
    private final long started = System.nanoTime();
    private long sequence;

    /** A run that was resumed does not begin with its first step. */
    synchronized void addStep(long step, double time) {
        Series steps = series.get(KINDS.indexOf(Kind.STEP));
        steps.count = Math.max(steps.count, step - 1);
        add(Kind.STEP, time);
    }

    synchronized void add(Kind kind, double value) {
        add(kind, value, series.get(KINDS.indexOf(Kind.NONLINEAR)).count);
    }

    synchronized void add(Kind kind, double value, long outer) {
        Series own = series.get(KINDS.indexOf(kind));
        Entry entry = new Entry(++sequence, kind, ++own.count, value, (System.nanoTime() - started) / 1e9, outer);
        own.last = entry;
        if ((own.count - 1) % own.stride == 0) {
            own.kept.add(entry);
        }
        if (own.kept.size() > MOST_OF_A_KIND) {
            own.stride *= 2;
            own.kept.removeIf(old -> (old.number - 1) % own.stride != 0);
        }
    }

    /** The entries after a place in the sequence, in order. */
    List<Entry> after(long place) {
        List<Entry> entries = new ArrayList<>();
        synchronized (this) {
            for (Series own : series) {
                for (int i = own.kept.size() - 1; i >= 0 && own.kept.get(i).sequence > place; i--) {
                    entries.add(own.kept.get(i));
                }
                if (own.last != null && own.last.sequence > place && (own.count - 1) % own.stride != 0) {
                    entries.add(own.last);
                }
            }
        }
        entries.sort(Comparator.comparingLong(Entry::sequence));
        return entries;
    }

    /** Format 1: that byte, then each entry's components in order, big-endian, with the kind as one byte. */
    byte[] toBytes() {
        List<Entry> entries = after(0);
        ByteBuffer bytes = ByteBuffer.allocate(1 + ENTRY_BYTES * entries.size()).put(FORMAT);
        entries.forEach(entry -> bytes.putLong(entry.sequence)
                .put((byte) KINDS.indexOf(entry.kind))
                .putLong(entry.number)
                .putDouble(entry.value)
                .putDouble(entry.seconds)
                .putLong(entry.outer));
        return bytes.array();
    }

    static List<Entry> read(byte[] stored, long place) {
        ByteBuffer bytes = ByteBuffer.wrap(stored).position(Math.min(1, stored.length));
        List<Entry> entries = new ArrayList<>();
        while (bytes.hasRemaining()) {
            entries.add(new Entry(
                    bytes.getLong(),
                    KINDS.get(bytes.get()),
                    bytes.getLong(),
                    bytes.getDouble(),
                    bytes.getDouble(),
                    bytes.getLong()));
        }
        entries.removeIf(entry -> entry.sequence <= place);
        return entries;
    }
}
