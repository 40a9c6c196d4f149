package io.rmrscope.probe;

import org.jspecify.annotations.Nullable;

/**
 * Draws the strides of the countdowns in the {@link SamplingTables}, and keeps the {@link Sample}
 * of each.
 *
 * <p>A stride is the least of three bounds, jittered so that it cannot fall in step with the load:
 *
 * <ul>
 *   <li>what came in one {@link Pace#interval} at the last rate, so slow passages are all samples;
 *   <li>a little more than the last stride, so a short burst has many samples;
 *   <li>a small part of all that the countdown has seen.
 * </ul>
 *
 * <p>The upkeep thread cuts short a countdown that has slowed down, or is long overdue. So the
 * sample of a fast phase stands for at most a tick of the slow one that follows.
 */
final class Countdowns {
  private static final int MAX_STRIDE = 1 << 16;
  private static final long GOLDEN_RATIO = 0x9e3779b97f4a7c15L;

  /** From one sample to the next, a stride grows by at most one part in this many. */
  private static final int GROWTH = 16;

  /** When time is short, a stride and its ceiling grow by this factor instead. */
  private static final int HASTE = 4;

  /** The growth of the ceiling of the strides, which never falls. */
  private static final int RAMP = 128;

  /** A countdown is cut short once it has lasted this many intervals. */
  private static final int OVERDUE = 4;

  /** The latest sample of each lane, for each row that has had one. */
  private final @Nullable Sample[] @Nullable [] samples = new Sample[SamplingTables.ROW_COUNT][];

  /** Set with a stride above 1, and cleared by the upkeep thread when a row has none left. */
  private final boolean[] running = new boolean[SamplingTables.ROW_COUNT];

  private final Pace unknown;
  private final Pace idle;
  private final Pace busy;

  Countdowns(Pace unknown, Pace idle, Pace busy) {
    this.unknown = unknown;
    this.idle = idle;
    this.busy = busy;
  }

  /** Restarts a countdown that has run out, with the calling thread's acquire as its sample. */
  Sample restart(int lane, long now) {
    int number = SamplingTables.rowNumber();
    @Nullable Sample[] row = samples[number];
    while (row == null) {
      Memory.swap(samples, number, null, new Sample[SamplingTables.LANE_COUNT]);
      row = Memory.get(samples, number);
    }
    Sample last = Memory.get(row, lane);
    Sample next = last == null ? new Sample(1, 1, now, 0, 0) : after(last, paceOf(lane), now);
    if (last != null) {
      long spacing = Math.max(1, next.gapNanos / last.stride);
      next.usualSpacing =
          last.usualSpacing == 0 ? spacing : Math.min(spacing, 2 * last.usualSpacing);
    }
    boolean won = Memory.swap(row, lane, last, next);
    SamplingTables.ROWS[SamplingTables.rowAt(number) + lane] = next.stride - 1;
    if (next.stride > 1 && !running[number]) {
      running[number] = true;
    }
    if (won && last != null) {
      last.follow(last.stride - 1);
    }
    return next;
  }

  private Sample after(Sample last, Pace pace, long now) {
    long gap = Math.max(1, now - last.startedAt);
    long paced = last.stride * pace.interval() / gap;
    int ramp = Math.min(MAX_STRIDE, last.ramp + last.ramp / RAMP + 1);
    int grown = last.stride + last.stride / GROWTH + 1;
    if (pace.isShort()) {
      grown = Math.min(MAX_STRIDE, HASTE * last.stride);
      ramp = Math.max(ramp, grown);
    }
    int stride = (int) Math.min(paced, Math.min(ramp, grown));
    if (stride <= 1) {
      return new Sample(1, last.ramp, now, gap, 0);
    }
    int random =
        (int) ((now * GOLDEN_RATIO) >>> 33); // The clock is noise enough, and is not shared.
    int jitter = Math.max(1, stride / 8);
    return new Sample(
        stride + random % (2 * jitter + 1) - jitter, ramp, now, gap, gap / last.stride);
  }

  /** How far apart the calling thread's untraced acquires have lately come, or 0 if unknown. */
  long usualSpacing(int lane) {
    @Nullable Sample[] row = samples[SamplingTables.rowNumber()];
    Sample latest = row == null ? null : row[lane];
    return latest == null ? 0 : latest.usualSpacing;
  }

  Pace paceOf(int lane) {
    return lane < Sampler.IDLE_LOCKS ? unknown : lane < Sampler.DELEGATES ? idle : busy;
  }

  /** Cuts short the overdue countdowns among the first {@code lanes} lanes. */
  void tick(int lanes) {
    unknown.tick();
    idle.tick();
    busy.tick();
    long now = System.nanoTime();
    for (int number = 0; number < SamplingTables.ROW_COUNT; number++) {
      @Nullable Sample[] row = samples[number];
      if (row != null && running[number]) {
        running[number] = false;
        for (int lane = 0; lane < lanes; lane++) {
          review(number, row, lane, now);
        }
      }
    }
  }

  private void review(int number, @Nullable Sample[] row, int lane, long now) {
    Sample sample = Memory.get(row, lane);
    if (sample == null || sample.stride == 1) {
      return;
    }
    int followers = followersOf(sample, number, lane);
    Pace pace = paceOf(lane);
    boolean slowed = sample.hasSlowed(now, followers);
    if (!slowed && !sample.isOverdue(now, OVERDUE * pace.interval())) {
      running[number] = true;
      return;
    }
    // What takes its place stands for nothing, and only keeps the ramp and the time.
    Sample placeholder = new Sample(1, sample.ramp, sample.startedAt, 0, 0);
    placeholder.usualSpacing = sample.usualSpacing;
    if (Memory.swap(row, lane, sample, placeholder)) {
      SamplingTables.ROWS[SamplingTables.rowAt(number) + lane] = 0;
      sample.follow(followers);
    }
  }

  /** Counts the followers that the running countdowns have had so far. */
  void flush(int lanes) {
    for (int number = 0; number < SamplingTables.ROW_COUNT; number++) {
      @Nullable Sample[] row = Memory.get(samples, number);
      for (int lane = 0; row != null && lane < lanes; lane++) {
        Sample sample = Memory.get(row, lane);
        if (sample != null && sample.stride > 1) {
          sample.follow(followersOf(sample, number, lane));
        }
      }
    }
  }

  /** A race with a restart can give too many, but never more than that restart does. */
  private static int followersOf(Sample sample, int number, int lane) {
    return sample.stride
        - 1
        - Math.max(0, SamplingTables.ROWS[SamplingTables.rowAt(number) + lane]);
  }
}
