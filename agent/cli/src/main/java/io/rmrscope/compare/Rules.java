package io.rmrscope.compare;

import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * The thresholds of a comparison, all but the warm-up as fractions.
 *
 * @param confidence that all the intervals hold at once
 * @param minEffect a smaller change is never called better or worse
 * @param resolution "no difference" is said only where a change of this size is ruled out
 * @param warmUp dropped from the start of each run; null for the first fifth of each lock's
 *     activity
 */
public record Rules(
    double confidence, double minEffect, double resolution, @Nullable Duration warmUp) {

  public static final Rules DEFAULT = new Rules(0.95, 0.05, 0.25, null);

  /** A run with fewer passages of a lock says nothing about it. */
  static final int MIN_PASSAGES = 30;

  /** From this many runs on, the noise between them is measured and no longer assumed. */
  static final int MIN_RUNS = 3;
}
