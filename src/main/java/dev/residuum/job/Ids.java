package dev.residuum.job;

import java.security.SecureRandom;
import java.util.HexFormat;
import java.util.concurrent.atomic.AtomicLong;
import java.util.regex.Pattern;

/** Identifiers that cannot be guessed, and that sort in the order in which a node made them. */
final class Ids {
    private static final Pattern SHAPE = Pattern.compile("[0-9a-f]{32}");
    private static final AtomicLong LAST = new AtomicLong();
    private static final SecureRandom RANDOM = new SecureRandom();

    private Ids() {}

    static String next() {
        long tick = LAST.accumulateAndGet(System.currentTimeMillis() << 12, (last, now) -> Math.max(last + 1, now));
        return HexFormat.of().toHexDigits(tick).substring(2)
                + HexFormat.of().toHexDigits(RANDOM.nextLong())
                + HexFormat.of().toHexDigits((byte) RANDOM.nextInt());
    }

    static boolean isId(String text) {
        return SHAPE.matcher(text).matches();
    }

    /** When an identifier was made, in milliseconds since 1970. */
    static long millis(String id) {
        return HexFormat.fromHexDigitsToLong(id, 0, 11);
    }

    /** The text if it could be an identifier, else one that names nothing; so a user's text reaches no path or query. */
    static String checked(String text) {
        return isId(text) ? text : "-";
    }
}
