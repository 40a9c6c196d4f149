package io.rmrscope.probe;

import java.util.Arrays;

/**
 * Draws the strides of the countdowns in the gate's rows.
 *
 * <p>The acquire that ends a countdown is a sample, and stands for every acquire of that countdown.
 * Counts so estimated do not depend on how much tracing slows the workload. A stride is never more
 * than a small part of what its countdown has seen, which bounds the acquires that are still
 * uncounted, and it is jittered so that it cannot fall in step with the workload.
 */
final class Countdowns {
  private static final int MAX_STRIDE = 1 << 16;

  /** The longest stride of an account's own lane, where a sample costs little. */
  private static final int OWN_STRIDE = 1 << 12;

  /** A stride grows by one part in this many at each sample. */
  private static final int RAMP = 128;

  /** A countdown that would last this many more ticks is cut short. */
  private static final int PATIENCE = 4;

  /** Unused time is saved up to this many ticks, so that a burst of new locks is seen in full. */
  private static final int BURST_TICKS = 50;

  /** Each countdown's present length, and the mean that it was drawn around. */
  private final int[] issued = new int[Gate.ROWS.length];

  private final int[] mean = new int[Gate.ROWS.length];
  private final int[] atLastTick = new int[Gate.ROWS.length];

  /** The longest stride in each mixed lane, which follows the time that its samples take. */
  private final int[] ceiling = {1, 1};

  /** The time that each mixed lane's samples have taken this tick, and the time they have left. */
  private final long[] spent = new long[2];

  private final long[] credit = new long[2];
  private final long nanosPerTick;

  /** A racy generator is as good as any here. */
  private int random = 0x2545f491;

  /** The samples of each mixed lane may take {@code nanosPerTick}. */
  Countdowns(long nanosPerTick) {
    this.nanosPerTick = nanosPerTick;
    Arrays.fill(credit, BURST_TICKS * nanosPerTick);
  }

  /** Counts an acquire that the gate did not, and returns its weight: 0 unless it is a sample. */
  int arrive(int row, int lane) {
    return --Gate.ROWS[row + lane] >= 0 ? 0 : restart(row, lane);
  }

  /** Restarts a countdown that has run out, and returns the weight of the sample. */
  int restart(int row, int lane) {
    int weight = Math.max(1, issued[row + lane]);
    int limit = lane <= Sampler.QUIET ? ceiling[lane] : OWN_STRIDE;
    int x = random;
    x ^= x << 13;
    x ^= x >>> 17;
    x ^= x << 5;
    random = x;
    int stride = Math.min(limit, mean[row + lane] + mean[row + lane] / RAMP + 1);
    mean[row + lane] = stride;
    int jitter = stride == 1 ? 0 : Math.max(1, stride / 8);
    stride += (x >>> 1) % (2 * jitter + 1) - jitter;
    issued[row + lane] = stride;
    Gate.ROWS[row + lane] = stride - 1;
    atLastTick[row + lane] = Integer.MAX_VALUE;
    return weight;
  }

  /** Lengthens a mixed lane's strides at once when its samples take too long. */
  void charge(int lane, long nanos) {
    if (lane <= Sampler.QUIET) {
      // One sample that was descheduled, or loaded classes, says nothing about the others.
      long cost = Math.min(nanos, nanosPerTick / 8);
      spent[lane] += cost;
      credit[lane] -= cost;
      if (credit[lane] < 0) {
        credit[lane] += nanosPerTick;
        ceiling[lane] = Math.min(MAX_STRIDE, 2 * ceiling[lane]);
      }
    }
  }

  /** Shortens the strides of the first {@code lanes} lanes wherever traffic has fallen. */
  void tick(int lanes) {
    for (int lane = 0; lane <= Sampler.QUIET; lane++) {
      if (spent[lane] < nanosPerTick / 3) {
        ceiling[lane] = Math.max(1, ceiling[lane] / 2);
      }
      spent[lane] = 0;
      credit[lane] = Math.min(credit[lane] + nanosPerTick, BURST_TICKS * nanosPerTick);
    }
    for (int row = Gate.rowAt(0); row < Gate.ROWS.length; row += Gate.ROW_SIZE) {
      for (int lane = 0; lane < lanes; lane++) {
        int left = Gate.ROWS[row + lane];
        long used = (long) atLastTick[row + lane] - left;
        atLastTick[row + lane] = left;
        if (left > 0 && left > used * PATIENCE) {
          long seen = (long) issued[row + lane] - left;
          // In a mixed lane, the next lock to come must not inherit a flood that has ended.
          issued[row + lane] =
              (int) (lane <= Sampler.QUIET ? Math.min(seen, used * PATIENCE + 1) : seen);
          // A pool's thread that sat one tick out keeps half its stride in an account's lane.
          long floor = lane <= Sampler.QUIET ? used : Math.max(used, mean[row + lane] / 2);
          mean[row + lane] = (int) Math.min(mean[row + lane], floor);
          Gate.ROWS[row + lane] = 0;
        }
      }
    }
  }
}
