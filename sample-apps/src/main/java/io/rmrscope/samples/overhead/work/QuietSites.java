package io.rmrscope.samples.overhead.work;

import java.util.List;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.LockSupport;

/**
 * Takes each of 1,000 sites' locks 100 times a second during a turn, and prints how often in all.
 */
public final class QuietSites {
  private static final int SITES = 1_000;
  private static final long PERIOD_MILLIS = 10;

  private QuietSites() {}

  /** Takes no arguments. */
  public static void main(String[] args) throws Exception {
    List<Lock> locks = Sites.locks(SITES);
    Commands.obey(
        (millis, words) -> {
          long start = System.nanoTime();
          long passages = 0;
          for (long at = PERIOD_MILLIS; at <= millis; at += PERIOD_MILLIS) {
            for (Lock lock : locks) {
              lock.lock();
              try {
                passages++;
              } finally {
                lock.unlock();
              }
            }
            LockSupport.parkNanos(start + at * 1_000_000 - System.nanoTime());
          }
          return passages;
        });
  }
}
