package io.rmrscope.probe;

import org.jspecify.annotations.Nullable;

/**
 * One recorder's share of sampling, which decides when its windows open and close. Updates are
 * racy: a lost one shifts a little time.
 *
 * <p>A recorder with time to spare is traced in full. One that is short of it keeps a reserve, and
 * spends that on short windows at even <em>counts</em> of acquisitions. So a flood that is over in
 * a moment gets its share of the windows, and a long slow stretch no more than its own.
 */
final class TraceBudget {
  /** How many of the recorder's locks can have its lane at a time. Each has a <em>seat</em>. */
  private static final int SEATS = 64;

  /** The passages of a short window. Where threads queue, it has to outlast the queue. */
  private static final int WINDOW = 24;

  private static final int CONTENDED_WINDOW = 128;

  /** Where threads share a cache line, it has to last well beyond the others' joining it. */
  private static final long SHARED_WINDOW_NANOS = 200_000;

  /** The reserve, in passages. */
  private static final int RESERVE = 1024;

  /** At each tick, the recent acquisitions are less by one part in this many. */
  private static final int FORGETTING = 16;

  /** Passages that are yet to be traced outside the budget. */
  long free;

  /** Those that have been, or have been granted as time. */
  long tracedFree;

  /** Tracing time left, in nanoseconds. */
  volatile long nanos;

  /** The recorder's own lane, once it has been too busy to trace in full. */
  volatile int lane = Sampler.IDLE_LOCKS;

  /**
   * Whether its locks are reentrant and cannot be asked for their hold count. Every acquire must
   * then be followed, or a reentry would pass for a passage.
   */
  volatile boolean followsAll;

  /** Moving averages over its watched passages: their cost, and the part that met a holder. */
  long passageNanos;

  private float contended;

  /** How many more watched passages it takes to forget that one missed a cache line. */
  private int sharesLines;

  private boolean hasBeenContended;

  private long recentAcquisitions;
  private long sinceWindow;

  final TimeCheck timeCheck = new TimeCheck();
  final @Nullable LockState[] seats = new LockState[SEATS];
  private int nextSeat;

  TraceBudget(long free) {
    this.free = free;
  }

  @SuppressWarnings("NonAtomicVolatileUpdate")
  void add(long more) {
    nanos += more;
  }

  static long reserve(long passageCost) {
    return RESERVE * passageCost;
  }

  /**
   * Takes a sample that stands for {@code stride} acquires. Returns whether a window is due. A
   * short one is put off while the agent has {@code disturbed} the application.
   */
  boolean opensWindow(int stride, long passageCost, boolean disturbed) {
    recentAcquisitions += stride;
    sinceWindow += stride;
    long windowCost = windowLength(passageCost) * passageCost;
    long affordable = nanos / windowCost;
    boolean due =
        free > 0
            || nanos > reserve(passageCost) + 2 * windowCost
            || (!disturbed && 2 * sinceWindow * affordable > recentAcquisitions);
    sinceWindow = due ? 0 : sinceWindow;
    return due;
  }

  /** Whether a window that has had {@code passages} goes on. */
  boolean keepsWindow(int passages, long passageCost) {
    recentAcquisitions++;
    int length = windowLength(passageCost);
    return free > 0
        || nanos > reserve(passageCost)
        || (nanos > 0 && (passages < length || recentAcquisitions < 2L * length));
  }

  boolean sharesLines() {
    return sharesLines > 0;
  }

  /** Whether it shares cache lines, and has had no window for about a tick's acquisitions. */
  boolean wantsSurvey() {
    return sharesLines > 0 && FORGETTING * sinceWindow > recentAcquisitions;
  }

  /** Takes the opening of a survey, and returns its length. */
  int survey(long passageCost) {
    sinceWindow = 0;
    return sharedWindowLength(passageCost);
  }

  private static int sharedWindowLength(long passageCost) {
    return (int) Math.max(WINDOW, Math.min(CONTENDED_WINDOW, SHARED_WINDOW_NANOS / passageCost));
  }

  private int windowLength(long passageCost) {
    if (isContended()) {
      return CONTENDED_WINDOW;
    }
    return sharesLines > 0 ? sharedWindowLength(passageCost) : WINDOW;
  }

  private boolean isContended() {
    return contended > 0.125f;
  }

  void tick(int ticks, long mostNanos) {
    if (nanos > mostNanos) {
      nanos = mostNanos;
    }
    for (int i = 0; i < ticks; i++) {
      recentAcquisitions -= (recentAcquisitions + FORGETTING - 1) / FORGETTING;
    }
  }

  void observeCost(long cost) {
    passageNanos += (cost - passageNanos) / 32;
  }

  /**
   * The first contention gets a free window. Until one has been traced, contended passages can only
   * borrow the far lower counts of uncontended ones, and saving up for it can take a second.
   */
  void observeContention(boolean metHolder) {
    contended += ((metHolder ? 1 : 0) - contended) / 32;
    if (!hasBeenContended && isContended()) {
      hasBeenContended = true;
      free = Math.max(free, CONTENDED_WINDOW);
    }
  }

  void observeSharing(boolean missedLine) {
    sharesLines = missedLine ? RESERVE : Math.max(0, sharesLines - 1);
  }

  /** Seats {@code lock}, and returns the lock that had to leave. */
  @Nullable LockState seat(LockState lock) {
    while (true) {
      int seat = nextSeat++ & (SEATS - 1);
      LockState old = Memory.get(seats, seat);
      if (Memory.swap(seats, seat, old, lock)) {
        return old;
      }
    }
  }
}
