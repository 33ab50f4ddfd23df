package dev.residuum.core.kernel;

/**
 * The pieces of one loop, dealt out in a run for each thread. A thread that has done its own takes from the far end of
 * the others', so from loop to loop the same core mostly meets the same data, and finds them in its cache.
 */
final class Shares {
    private final int[] first;
    private final int[] end;

    Shares(int pieces, int threads) {
        first = new int[threads];
        end = new int[threads];
        for (int thread = 0; thread < threads; thread++) {
            first[thread] = Parallel.start(thread, threads, pieces);
            end[thread] = Parallel.start(thread + 1, threads, pieces);
        }
    }

    /** The next piece for a thread, or −1 if none is left. */
    synchronized int claim(int thread) {
        int own = thread % first.length;
        if (first[own] < end[own]) {
            return first[own]++;
        }
        for (int step = 1; step < first.length; step++) {
            int other = (own + step) % first.length;
            if (first[other] < end[other]) {
                return --end[other];
            }
        }
        return -1;
    }
}
