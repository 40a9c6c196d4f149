package io.rmrscope.samples.prediction;

import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.Lock;

/** Two threads, each with the locks that it picks from. */
final class Takers {
  private static final int PASSAGES_PER_LAP = 512;
  private static final int CHOICES = 64;

  private final Lock[][] choices = new Lock[2][CHOICES];
  private final int work;

  /** Keeps the compiler from leaving the work out. */
  @SuppressWarnings("unused")
  private volatile long result;

  /** The first thread takes locks of {@code first}, and the other of {@code second}. */
  Takers(Sharing sharing, Lock[] first, Lock[] second) {
    work = sharing.work;
    for (int thread = 0; thread < 2; thread++) {
      Lock[] locks = thread == 0 ? first : second;
      for (int i = 0; i < CHOICES; i++) {
        choices[thread][i] = locks[sharing.pick.of(thread, i, locks.length)];
      }
    }
  }

  /** Runs both for a while, one on the caller's thread. Returns the mean time of a passage. */
  double nanosPerPassage(long forNanos, ExecutorService other)
      throws InterruptedException, ExecutionException {
    AtomicInteger ready = new AtomicInteger();
    Future<Double> second = other.submit(() -> rate(choices[1], forNanos, ready));
    return 2 / (rate(choices[0], forNanos, ready) + second.get());
  }

  private double rate(Lock[] own, long forNanos, AtomicInteger ready) {
    ready.incrementAndGet();
    while (ready.get() < 2) {
      Thread.onSpinWait();
    }
    long start = System.nanoTime();
    long passages = 0;
    long value = start;
    long now;
    do {
      value = lap(own, work, value);
      passages += PASSAGES_PER_LAP;
      now = System.nanoTime();
    } while (now - start < forNanos);
    result = value;
    return (double) passages / (double) (now - start);
  }

  /**
   * The work picks the lock, as a key's hash picks a stripe. If it did not, the CPU could fetch the
   * lock's line while it is still at the work.
   */
  @SuppressWarnings("LockNotBeforeTry") // Nothing comes between the two calls.
  private static long lap(Lock[] choices, int work, long seed) {
    long value = seed;
    for (int passage = 0; passage < PASSAGES_PER_LAP; passage++) {
      for (int i = 0; i <= work; i++) {
        value ^= value << 13;
        value ^= value >>> 7;
        value ^= value << 17;
      }
      Lock lock = choices[(int) value & (choices.length - 1)];
      lock.lock();
      lock.unlock();
    }
    return value;
  }
}
