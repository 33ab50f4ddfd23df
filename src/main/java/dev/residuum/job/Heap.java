package dev.residuum.job;

import com.sun.management.HotSpotDiagnosticMXBean;
import com.sun.management.VMOption;
import java.lang.management.ManagementFactory;
import java.time.Duration;
import org.jspecify.annotations.Nullable;
import org.springframework.scheduling.annotation.Scheduled;
import org.springframework.stereotype.Component;

/**
 * Keeps the heap's pages while large jobs come, and returns them to the system once none has for a minute. Left alone,
 * the collector shrinks the heap between two jobs, and touching fresh pages takes the next one as long as its solve.
 */
@Component
class Heap {
    private static final long LARGE_BYTES = 100_000_000;
    private static final Duration IDLE = Duration.ofMinutes(1);
    private static final String FREE_RATIO = "MaxHeapFreeRatio";

    private int largeJobs;
    private long lastEnded;
    /** The collector's own setting, while it is overridden. */
    private @Nullable String usualRatio;

    synchronized void entered(long bytes) {
        if (bytes >= LARGE_BYTES && largeJobs++ == 0 && usualRatio == null) {
            usualRatio = exchangeRatio("100");
        }
    }

    /** With nothing large left alive a full collection is short, and the next job gets the same pages again. */
    synchronized void left(long bytes) {
        if (bytes >= LARGE_BYTES && --largeJobs == 0) {
            lastEnded = System.nanoTime();
            System.gc();
        }
    }

    @Scheduled(fixedDelay = 10_000)
    synchronized void release() {
        if (usualRatio != null && largeJobs == 0 && System.nanoTime() - lastEnded > IDLE.toNanos()) {
            exchangeRatio(usualRatio);
            usualRatio = null;
            System.gc();
        }
    }

    /** The former ratio; null if an operator chose it, or the JVM has none. */
    private static @Nullable String exchangeRatio(String ratio) {
        try {
            HotSpotDiagnosticMXBean jvm = ManagementFactory.getPlatformMXBean(HotSpotDiagnosticMXBean.class);
            VMOption option = jvm.getVMOption(FREE_RATIO);
            if (option.getOrigin() != VMOption.Origin.DEFAULT && option.getOrigin() != VMOption.Origin.MANAGEMENT) {
                return null;
            }
            jvm.setVMOption(FREE_RATIO, ratio);
            return option.getValue();
        } catch (IllegalArgumentException otherJvm) {
            return null;
        }
    }
}
