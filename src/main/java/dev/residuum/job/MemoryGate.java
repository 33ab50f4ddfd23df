package dev.residuum.job;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.function.BooleanSupplier;

/** Lets long jobs start, in the order in which they came, when their estimated memory is free. */
final class MemoryGate {
    private final Deque<Thread> waiting = new ArrayDeque<>();
    private final long capacity;
    private long taken;

    MemoryGate(long capacity) {
        this.capacity = capacity;
    }

    /** Waits for so many bytes; false if the wait was given up. A job larger than the gate runs alone. */
    synchronized boolean enter(long bytes, BooleanSupplier givenUp) {
        Thread self = Thread.currentThread();
        waiting.add(self);
        try {
            while (!self.equals(waiting.peek()) || (taken > 0 && taken + bytes > capacity)) {
                wait(200);
                if (givenUp.getAsBoolean()) {
                    return false;
                }
            }
            taken += bytes;
            return true;
        } catch (InterruptedException interrupted) {
            self.interrupt();
            return false;
        } finally {
            waiting.remove(self);
            notifyAll();
        }
    }

    synchronized void leave(long bytes) {
        taken -= bytes;
        notifyAll();
    }
}
