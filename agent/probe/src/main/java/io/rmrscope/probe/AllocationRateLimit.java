package io.rmrscope.probe;

import java.util.Arrays;
import jdk.internal.vm.annotation.ForceInline;

/**
 * How many more new locks, and other new objects, each place in woven code may report. Places are
 * separate so that a flood of one kind of object does not hide the birth of another.
 */
final class AllocationRateLimit {
  private static final int SITES = 512;

  static final int[] LOCKS = new int[SITES];
  static final int[] OBJECTS = new int[SITES];

  private static final int UNLIMITED = -1;
  private static final int LOCK_BURST = 2048;

  /** A lock is made of several objects, which are far cheaper to note than a lock's maker. */
  private static final int OBJECTS_PER_LOCK = 8;

  private AllocationRateLimit() {}

  /** Racy: a lost update lets one more through. */
  @ForceInline
  static boolean take(int[] table, int site) {
    int left = table[site & (SITES - 1)];
    if (left > 0) {
      table[site & (SITES - 1)] = left - 1;
    }
    return left != 0;
  }

  static void start(boolean exact) {
    Arrays.fill(LOCKS, exact ? UNLIMITED : LOCK_BURST);
    Arrays.fill(OBJECTS, exact ? UNLIMITED : LOCK_BURST * OBJECTS_PER_LOCK);
  }

  static void stop() {
    Arrays.fill(LOCKS, 0);
    Arrays.fill(OBJECTS, 0);
  }

  /** Shares {@code locks} more among the places that have run out, and tops up the others. */
  static void refill(int locks) {
    int exhausted = 0;
    for (int left : LOCKS) {
      exhausted += left == 0 ? 1 : 0;
    }
    int each = Math.max(1, locks / Math.max(1, exhausted));
    for (int site = 0; site < SITES; site++) {
      LOCKS[site] = Math.min(LOCKS[site] + each, LOCK_BURST);
      OBJECTS[site] =
          Math.min(OBJECTS[site] + each * OBJECTS_PER_LOCK, LOCK_BURST * OBJECTS_PER_LOCK);
    }
  }
}
