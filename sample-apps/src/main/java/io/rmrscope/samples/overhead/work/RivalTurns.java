package io.rmrscope.samples.overhead.work;

import io.rmrscope.samples.Threads;
import java.util.concurrent.locks.ReentrantLock;

/** Prints the passages a second of as many threads as each turn names, which share one lock. */
public final class RivalTurns {
  /**
   * Each step is a few cycles, so a hold takes about a tenth of a microsecond and so does a rest.
   */
  private static final int STEPS = 64;

  private static final int BETWEEN_CLOCK_READS = 64;

  private final ReentrantLock lock = new ReentrantLock();
  private long guarded = 1;

  private RivalTurns() {}

  /** Takes no arguments. */
  public static void main(String[] args) throws Exception {
    Commands.obey(
        (millis, words) -> {
          RivalTurns rivals = new RivalTurns();
          long start = System.nanoTime();
          long deadline = start + millis * 1_000_000;
          long passages =
              Threads.together(Integer.parseInt(words[1]), thread -> rivals.passUntil(deadline));
          return (double) passages * 1e9 / (double) (System.nanoTime() - start);
        });
  }

  private long passUntil(long deadline) {
    long passages = 0;
    for (long own = 1; System.nanoTime() - deadline < 0; passages += BETWEEN_CLOCK_READS) {
      for (int i = 0; i < BETWEEN_CLOCK_READS; i++) {
        lock.lock();
        try {
          guarded = stir(guarded + own);
        } finally {
          lock.unlock();
        }
        own = stir(own);
      }
    }
    return passages;
  }

  private static long stir(long value) {
    long x = value;
    for (int step = 0; step < STEPS; step++) {
      x ^= x << 13;
      x ^= x >>> 7;
      x ^= x << 17;
    }
    return x;
  }
}
