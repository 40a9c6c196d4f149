package io.rmrscope.probe;

import jdk.internal.misc.Unsafe;
import jdk.internal.vm.annotation.DontInline;
import org.jspecify.annotations.Nullable;

/**
 * An acquire that started a countdown, and stands for the <em>followers</em> that run it down.
 *
 * <p>It stands for what comes after it and not before, because how many come after it is decided
 * before its own length is known. A slow passage that ends a flood thus never takes on the flood's
 * weight.
 *
 * <p>Its result comes from its own passage, and its followers from the next sample or the upkeep
 * thread, in any order. Whoever finds both known passes the new followers on to the recorder.
 */
public final class Sample {
  private static final Unsafe U = Unsafe.getUnsafe();
  private static final long FOLLOWERS = U.objectFieldOffset(Sample.class, "followers");
  private static final long RECORDED = U.objectFieldOffset(Sample.class, "recorded");

  /** A countdown has slowed down when its followers come this many times further apart. */
  private static final int SLOWDOWN = 4;

  /** More followers than this between two looks are still fast, if only for part of the time. */
  private static final int MOST_SLOW_FOLLOWERS = 128;

  /**
   * One of {@link LockRecorder}'s outcomes. It and the rest are written before {@link #recorder}.
   */
  public int outcome;

  public long threadId;

  /** Whether the acquire met another thread. */
  public boolean contended;

  /**
   * {@link LockRecorder#UNKNOWN} where the followers' waits or holds are not to be taken from this.
   */
  public long waitNanos = LockRecorder.UNKNOWN;

  public long holdNanos = LockRecorder.UNKNOWN;

  /** Its own count, if its accesses were watched. */
  public long dsm = LockRecorder.UNKNOWN;

  /** Time waited, for a lock that has no slow path to measure it on. */
  public long estimatedNanos;

  /** The length of the countdown, with this acquire, and the ceiling that it was drawn under. */
  final int stride;

  final int ramp;
  final long startedAt;

  /** The time since the last sample of the same countdown. */
  final long gapNanos;

  /** How far apart the acquires came in the last countdown. */
  private final long nanosPerAcquire;

  /**
   * The same, less what one loss of the CPU added, and known for a stride of 1 too. The thread that
   * makes the sample sets it.
   */
  long usualSpacing;

  /** When the followers were last seen to keep up, and their number then. The upkeep thread's. */
  private long keptUpAt;

  private int keptUpFollowers;

  /** When the sample ended, or else began. */
  private volatile long quietSince;

  private volatile @Nullable LockRecorder recorder;
  private volatile int followers;
  private volatile int recorded;

  Sample(int stride, int ramp, long now, long gapNanos, long nanosPerAcquire) {
    this.stride = stride;
    this.ramp = ramp;
    this.gapNanos = gapNanos;
    this.nanosPerAcquire = nanosPerAcquire;
    startedAt = now;
    keptUpAt = now;
    quietSince = now;
  }

  /** Keeps the countdown from being cut short for as long as the sample's own passage lasts. */
  void begin() {
    quietSince = Long.MAX_VALUE;
  }

  /** Whether the countdown has lasted {@code nanos} beyond the sample's own passage. */
  boolean isOverdue(long now, long nanos) {
    long since = quietSince;
    return since != Long.MAX_VALUE && now - since > nanos;
  }

  /** Whether the latest of {@code followers} came far more slowly than the stride was drawn for. */
  boolean hasSlowed(long now, int followers) {
    int fresh = followers - keptUpFollowers;
    long expected = SLOWDOWN * nanosPerAcquire * (fresh + 2);
    if (fresh <= MOST_SLOW_FOLLOWERS && now - keptUpAt > expected) {
      return isOverdue(now, expected);
    }
    if (fresh >= SLOWDOWN) {
      keptUpAt = now;
      keptUpFollowers = followers;
    }
    return false;
  }

  /** Takes the end of the sample's own passage, or of an acquire that began none. */
  void finish(LockRecorder into, Passage passage, boolean timed, long now) {
    outcome = passage.outcome;
    threadId = passage.holder.id;
    contended = passage.contended;
    estimatedNanos = passage.estimatedNanos;
    waitNanos = timed ? followersWait(into, passage) : LockRecorder.UNKNOWN;
    holdNanos = timed ? passage.holdNanos : LockRecorder.UNKNOWN;
    dsm = timed && passage.watched ? passage.dsm : LockRecorder.UNKNOWN;
    TraceBudget traceBudget = into.traceBudget;
    if (traceBudget != null) {
      traceBudget.timeCheck.sampled(gapNanos, busyNanos());
    }
    quietSince = now;
    recorder = into;
    pass();
  }

  /**
   * A lock with a slow path has all its real waits measured. Its other acquires all do the same
   * work, so what one took beyond the quickest went on cold probes or a loss of the CPU.
   */
  private static long followersWait(LockRecorder recorder, Passage passage) {
    if (!recorder.hasSlowPath) {
      return passage.waitNanos;
    }
    return passage.contended ? LockRecorder.UNKNOWN : recorder.quickestWaitNanos;
  }

  /** {@code count} acquires have followed so far. */
  void follow(int count) {
    int known;
    do {
      known = followers;
    } while (count > known && !U.compareAndSetInt(this, FOLLOWERS, known, count));
    pass();
  }

  @DontInline
  private void pass() {
    LockRecorder into = recorder;
    while (into != null) {
      int done = recorded;
      int fresh = followers - done;
      if (fresh <= 0) {
        return;
      } else if (U.compareAndSetInt(this, RECORDED, done, done + fresh)) {
        TraceBudget traceBudget = into.traceBudget;
        into.repeat(
            this,
            fresh,
            traceBudget == null ? fresh : traceBudget.timeCheck.allows(fresh, busyNanos()));
      }
    }
  }

  private long busyNanos() {
    return Math.max(0, holdNanos) + Math.max(estimatedNanos, waitNanos);
  }
}
