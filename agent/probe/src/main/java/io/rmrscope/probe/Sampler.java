package io.rmrscope.probe;

import java.util.concurrent.ConcurrentLinkedQueue;
import jdk.internal.vm.annotation.DontInline;
import org.jspecify.annotations.Nullable;

/**
 * Decides what sampled mode traces, within the budget.
 *
 * <p>Acquires run down {@link Countdowns}, each started by a {@link Sample} that is timed and
 * stands for the rest. A busy recorder has a lane of its own, and cannot lengthen the strides of
 * the others.
 *
 * <p>Tracing goes by <em>windows</em>: while a lock's window is open every thread traces every
 * passage of it, as the {@code cc} model needs. A window opens at a sample and stays open while the
 * recorder's {@link TraceBudget} allows, so a quiet lock is traced in full and a busy one in short
 * bursts.
 */
public final class Sampler {
  public static final long TICK_NANOS = 20_000_000;

  /** The lane of locks that are unknown, or have lost their seat. */
  static final int UNKNOWN_LOCKS = SamplingTables.FIRST_LANE;

  /** The lane of known locks that are idle. */
  static final int IDLE_LOCKS = UNKNOWN_LOCKS + SamplingTables.LANE_GROUP;

  /** The lane of locks that other locks call. */
  static final int DELEGATES = IDLE_LOCKS + SamplingTables.LANE_GROUP;

  private static final int FIRST_OWN_LANE = DELEGATES + SamplingTables.LANE_GROUP;

  /** How the budget is shared out. */
  private static final double WINDOW_SHARE = 0.4;

  private static final double BUSY_SAMPLE_SHARE = 0.25;
  private static final double UNKNOWN_SAMPLE_SHARE = 0.1;
  private static final double IDLE_SAMPLE_SHARE = 0.1;
  private static final double NEW_LOCK_SHARE = 0.15;

  /** For how many ticks unused time can be saved up, for samples and for windows. */
  private static final int SAMPLE_BURST_TICKS = 500;

  private static final int WINDOW_BURST_TICKS = 5;

  /** A busy lock's samples come no closer than this in one thread, whatever time is saved up. */
  private static final long BUSY_INTERVAL_NANOS = 100_000;

  /** Counting goes on at this share of a CPU even under a smaller budget. */
  private static final double MIN_COUNTING_BUDGET = 0.002;

  /** So many passages in all are traced outside the budget, so that a short run is seen well. */
  private static final int FREE_PASSAGES = 32_768;

  /** A recorder's first window while those last, and afterwards. */
  private static final int FIRST_WINDOW = 2048;

  private static final int LATER_FIRST_WINDOW = 64;

  /**
   * So many further windows, the <em>surveys</em>, are outside the budget, for busy locks that
   * share cache lines. The first windows come while threads are still starting, and until the
   * probes are compiled the budget buys about one a second: too few to tell how often a line moves.
   */
  private static final int SURVEYS = 512;

  /**
   * A tick pays for a window, but the thread that ticks may have taken the CPU of one that shares a
   * line. A window that opened at once would see no sharing, so it waits for this long.
   */
  private static final long AFTER_TICK_NANOS = 2_000_000;

  private static final int MAX_WARM_UP = 32;

  /** Short, because a thread can set it as a session starts, and no sample stands for it. */
  private static final int IDLE_STRIDE = 64;

  private static final int TICKS_PER_ALLOWANCE = 5;
  private static final int TICKS_PER_REVIEW = 50;

  /**
   * More trace budgets than this are refilled less often, so that refilling stays within the
   * budget.
   */
  private static final int TRACE_BUDGETS_PER_TICK = 128;

  /** Accesses in the passage that {@link #passageNanos} is measured on, and their share of it. */
  private static final int BASE_ACCESSES = 7;

  private static final int ACCESSES_PER_PASSAGE_COST = 16;

  /** Further accesses are a waiter's spinning, which the probes do not make longer. */
  private static final int MAX_CHARGED_ACCESSES = 256;

  /** A section that goes from object to object pays for each run of this many as it goes. */
  static final int LOOKUPS_PER_CHARGE = 128;

  /** A passage on cold caches is charged up to this many times the measured one, which is hot. */
  private static final int MAX_COLD_FACTOR = 16;

  final Countdowns countdowns;

  private final long windowNanosPerTick;
  private final long newLockNanosPerTick;
  private final ConcurrentLinkedQueue<TraceBudget> traceBudgets = new ConcurrentLinkedQueue<>();

  /** What tracing an uncontended passage costs. A cautious guess until it has been measured. */
  private volatile long passageNanos = 2000;

  /** What noting a new lock costs, as a moving average. */
  private long birthNanos = 10_000;

  private volatile boolean stopped;
  private int lanesGiven;
  private volatile boolean hasFreePassages = true;

  /** The upkeep thread adds to it, and a thread that opens a survey takes from it, racily. */
  private int surveyCredit;

  private volatile long tickedAt = System.nanoTime() - AFTER_TICK_NANOS;
  private int surveysGranted;
  private int ticks;
  private int traceBudgetCount;

  /** Ticks that the trace budgets have not had yet. */
  private int ticksOwed;

  Sampler(double budget) {
    windowNanosPerTick = (long) (budget * WINDOW_SHARE * TICK_NANOS);
    double counting = Math.max(budget, MIN_COUNTING_BUDGET) * TICK_NANOS;
    newLockNanosPerTick = (long) (counting * NEW_LOCK_SHARE);
    countdowns =
        new Countdowns(
            new Pace((long) (counting * UNKNOWN_SAMPLE_SHARE), SAMPLE_BURST_TICKS, 0),
            new Pace((long) (counting * IDLE_SAMPLE_SHARE), SAMPLE_BURST_TICKS, 0),
            new Pace(
                (long) (counting * BUSY_SAMPLE_SHARE), SAMPLE_BURST_TICKS, BUSY_INTERVAL_NANOS));
  }

  /** With no session, keeps most of the calling thread's acquires off the slow path. */
  static void idle(int op) {
    SamplingTables.ROWS[SamplingTables.row() + SamplingTables.laneOf(UNKNOWN_LOCKS, op)] =
        IDLE_STRIDE;
  }

  void born(LockState lock, long nanos) {
    birthNanos += (Math.min(nanos, 4 * birthNanos) - birthNanos) / 16;
    if (lock.favoured) {
      setLane(lock, IDLE_LOCKS);
    }
  }

  /** Charges the time since {@code sample} began, and the cost of a passage of {@code recorder}. */
  void charge(int lane, Sample sample, @Nullable LockRecorder recorder) {
    long passage = recorder == null ? 0 : costOf(traceBudgetOf(recorder));
    countdowns.paceOf(lane).charge(System.nanoTime() - sample.startedAt + passage, sample.gapNanos);
  }

  /** Whether a sample outside a window has its own accesses counted, which is enough for dsm. */
  boolean watchesSample(LockRecorder recorder) {
    TraceBudget traceBudget = traceBudgetOf(recorder);
    return windowNanosPerTick > 0 && traceBudget.nanos > -full(traceBudget);
  }

  /** Takes a lock that a sample fell on. It opens a window on it if it can. */
  @DontInline
  void sampled(LockState lock, LockRecorder recorder, Sample sample) {
    TraceBudget traceBudget = traceBudgetOf(recorder);
    seat(lock, traceBudget);
    boolean mayOpen = !lock.delegate && !recorder.ignored;
    boolean disturbed = traceBudget.sharesLines() && sample.startedAt - tickedAt < AFTER_TICK_NANOS;
    boolean due = traceBudget.opensWindow(sample.stride, costOf(traceBudget), disturbed);
    int surveyed = 0;
    if (mayOpen && !due && !disturbed && surveyCredit > 0 && traceBudget.wantsSurvey()) {
      surveyCredit -= 1 + lock.neighbours.length;
      surveyed = traceBudget.survey(costOf(traceBudget));
      due = true;
    }
    if (mayOpen && due) {
      setLane(lock, traceBudget.lane);
    } else {
      throttle(lock, traceBudget);
      lock.throttled = mayOpen && !lock.isOpen();
    }
    if (mayOpen && (due || traceBudget.followsAll)) {
      open(lock, surveyed);
    }
    if (mayOpen && due) {
      for (LockState neighbour : lock.neighbours) {
        openAsNeighbour(neighbour, surveyed);
      }
    }
  }

  private static void seat(LockState lock, TraceBudget traceBudget) {
    if (!lock.seated) {
      lock.seated = true;
      LockState old = traceBudget.seat(lock);
      if (old != null && !traceBudget.followsAll) {
        unseat(old);
      }
    }
  }

  private static void open(LockState lock, int surveyed) {
    lock.surveyed = surveyed == 0 ? lock.surveyed : lock.windowPassages + surveyed;
    if (lock.setOpen(true)) {
      lock.throttled = false;
      lock.lastHolder = null;
      lock.passagesAtReview = -1;
    }
  }

  /** Its own recorder pays for the window, and closes it. */
  private void openAsNeighbour(LockState lock, int surveyed) {
    LockRecorder recorder = lock.recorder != null ? lock.recorder : lock.sharedRecorder;
    if (recorder != null && !recorder.ignored && !lock.delegate && !lock.isRemoved()) {
      seat(lock, traceBudgetOf(recorder));
      open(lock, surveyed);
    }
  }

  /** How many times slower the calling thread's acquires in {@code lane} come while traced. */
  float slowdown(int lane, LockRecorder recorder) {
    long untraced = countdowns.usualSpacing(lane);
    return untraced == 0 ? 1 : 1 + (float) costOf(traceBudgetOf(recorder)) / (float) untraced;
  }

  /**
   * Whether to trace a passage in an open window. Closes the window when the trace budget is spent.
   */
  boolean admit(LockState lock, LockRecorder recorder) {
    TraceBudget traceBudget = traceBudgetOf(recorder);
    boolean surveyed = lock.windowPassages < lock.surveyed;
    if (traceBudget.keepsWindow(lock.windowPassages, costOf(traceBudget)) || surveyed) {
      lock.windowPassages++;
      if (traceBudget.free > 0) {
        spendFree(traceBudget);
      } else if (!surveyed) {
        traceBudget.add(-passageNanos);
      }
      return true;
    }
    if (lock.windowPassages > 0) {
      lock.warmUp = Math.min(MAX_WARM_UP, lock.windowPassages / 4);
      lock.windowPassages = 0;
      lock.surveyed = 0;
    }
    if (!traceBudget.followsAll) {
      throttle(lock, traceBudget);
      lock.throttled = true;
      lock.setOpen(false);
    }
    return false;
  }

  private void spendFree(TraceBudget traceBudget) {
    if (--traceBudget.free > FIRST_WINDOW) {
      return; // The self-test's.
    }
    if (!hasFreePassages) {
      traceBudget.free = Math.min(traceBudget.free, LATER_FIRST_WINDOW);
      return;
    }
    traceBudget.tracedFree++;
    if (traceBudget.free == 0) {
      traceBudget.tracedFree += TraceBudget.reserve(1);
      traceBudget.add(TraceBudget.reserve(passageNanos));
    }
  }

  /**
   * Charges what a passage cost beyond the measured one, by its accesses or by the recorder's timed
   * passages. Its own time is not charged, or slow passages would end their windows early.
   */
  void finished(LockState lock, LockRecorder recorder, Passage passage, long releasedAt) {
    if (!passage.watched) {
      return;
    }
    TraceBudget traceBudget = traceBudgetOf(recorder);
    traceBudget.observeContention(passage.contended);
    traceBudget.observeSharing(passage.line > 0);
    long timed = passage.waitNanos + System.nanoTime() - releasedAt;
    if (timed < MAX_COLD_FACTOR * passageNanos) {
      // The clock reads miss the lookups before an acquire and after it, and the collector's work.
      traceBudget.observeCost(2 * timed);
    }
    long accesses = Math.min(passage.accesses, MAX_CHARGED_ACCESSES) - BASE_ACCESSES;
    long extra =
        Math.max(
            accesses * passageNanos / ACCESSES_PER_PASSAGE_COST,
            costOf(traceBudget) - passageNanos);
    if (extra > 0
        && passage.inWindow
        && traceBudget.free <= 0
        && lock.windowPassages > lock.surveyed) {
      traceBudget.add(-extra);
    }
  }

  /**
   * Charges {@link #LOOKUPS_PER_CHARGE} more objects, and returns whether the section may go on
   * being traced. A walk along a queue of thousands may not.
   */
  boolean affordsLookups(LockRecorder recorder) {
    TraceBudget traceBudget = traceBudgetOf(recorder);
    traceBudget.add(-2 * LOOKUPS_PER_CHARGE * passageNanos / ACCESSES_PER_PASSAGE_COST);
    return traceBudget.nanos > -full(traceBudget);
  }

  /** What tracing one of the recorder's passages costs. */
  private long costOf(TraceBudget traceBudget) {
    long hot = passageNanos;
    return Math.max(hot, Math.min(traceBudget.passageNanos, MAX_COLD_FACTOR * hot));
  }

  TraceBudget traceBudgetOf(LockRecorder recorder) {
    TraceBudget traceBudget = recorder.traceBudget;
    if (traceBudget == null) {
      // A race makes a spare trace budget, whose seats the review empties in time.
      traceBudget = new TraceBudget(windowNanosPerTick == 0 ? 0 : FIRST_WINDOW);
      recorder.traceBudget = traceBudget;
      traceBudgets.add(traceBudget);
    }
    return traceBudget;
  }

  /** Takes a new measurement of what tracing one passage costs. */
  public void setPassageNanos(long nanos) {
    passageNanos = Math.max(1, nanos);
  }

  /** Hands out the next {@link #TICK_NANOS} of budget. Called by one thread. */
  public void tick() {
    tickedAt = System.nanoTime();
    if (++ticksOwed
        >= Math.min(WINDOW_BURST_TICKS, 1 + traceBudgetCount / TRACE_BUDGETS_PER_TICK)) {
      tickTraceBudgets(ticksOwed);
      ticksOwed = 0;
    }
    countdowns.tick(lanesInUse());
    if (surveyCredit <= 0 && surveysGranted < SURVEYS && windowNanosPerTick > 0) {
      surveysGranted++;
      surveyCredit++;
    }
    if (++ticks % TICKS_PER_ALLOWANCE == 0) {
      long locks = TICKS_PER_ALLOWANCE * newLockNanosPerTick / Math.max(1, birthNanos);
      AllocationRateLimit.refill((int) Math.min(Integer.MAX_VALUE / 16, locks));
    }
    if (ticks % TICKS_PER_REVIEW == 0) {
      for (TraceBudget traceBudget : traceBudgets) {
        review(traceBudget);
      }
    }
  }

  /** Brings the counts up to date, for a report. For the agent's threads. */
  public void flush() {
    if (!stopped) {
      countdowns.flush(lanesInUse());
    }
  }

  /** Takes a last look at the countdowns, which are about to be reset. */
  void stop() {
    flush();
    stopped = true;
  }

  private int lanesInUse() {
    return Math.min(SamplingTables.LANE_COUNT, FIRST_OWN_LANE + lanesGiven);
  }

  private void tickTraceBudgets(int elapsedTicks) {
    long tracedFree = 0;
    int needy = 0;
    traceBudgetCount = 0;
    for (TraceBudget traceBudget : traceBudgets) {
      traceBudgetCount++;
      tracedFree += traceBudget.tracedFree;
      // What was granted while the probes were slow would buy far too many passages later.
      traceBudget.tick(elapsedTicks, full(traceBudget));
      needy += traceBudget.nanos < full(traceBudget) ? 1 : 0;
    }
    if (hasFreePassages && tracedFree >= FREE_PASSAGES) {
      hasFreePassages = false;
    }
    refillTraceBudgets(elapsedTicks * windowNanosPerTick, needy);
  }

  /** Equal shares, with what quiet recorders leave going to the busy ones. */
  private void refillTraceBudgets(long nanos, int needyAtFirst) {
    long left = nanos;
    int needy = needyAtFirst;
    for (int round = 0; round < 2 && needy > 0 && left >= needy; round++) {
      long share = left / needy;
      needy = 0;
      for (TraceBudget traceBudget : traceBudgets) {
        long lack = full(traceBudget) - traceBudget.nanos;
        if (lack > 0) {
          traceBudget.add(Math.min(share, lack));
          left -= Math.min(share, lack);
          needy += lack > share ? 1 : 0;
        }
      }
    }
  }

  private long full(TraceBudget traceBudget) {
    return Math.max(
        WINDOW_BURST_TICKS * windowNanosPerTick, 2 * TraceBudget.reserve(costOf(traceBudget)));
  }

  /** Frees the cells of dead locks, and unpins those of idle ones for the locks that share them. */
  private static void review(TraceBudget traceBudget) {
    for (int seat = 0; seat < traceBudget.seats.length; seat++) {
      LockState lock = Memory.get(traceBudget.seats, seat);
      if (lock == null) {
        continue;
      }
      if (lock.refersTo(null) || lock.isRemoved()) {
        if (Memory.swap(traceBudget.seats, seat, lock, null)) {
          unseat(lock);
        }
      } else if (lock.passagesAtReview == lock.windowPassages && !traceBudget.followsAll) {
        lock.setOpen(false);
        lock.throttled = false; // If it is in use, its next sample says so.
      } else {
        lock.passagesAtReview = lock.windowPassages;
      }
    }
  }

  private void throttle(LockState lock, TraceBudget traceBudget) {
    if (traceBudget.lane == IDLE_LOCKS) {
      traceBudget.lane = FIRST_OWN_LANE + lanesGiven % (SamplingTables.LANE_COUNT - FIRST_OWN_LANE);
      lanesGiven += SamplingTables.LANE_GROUP;
    }
    setLane(lock, traceBudget.lane);
  }

  /** Where locks share a cell, an idle one gives way to a busy one. */
  private static void setLane(LockState lock, int lane) {
    if (lane != IDLE_LOCKS || SamplingTables.laneOfHash(lock.hash) == UNKNOWN_LOCKS) {
      SamplingTables.setLane(lock.hash, lane);
    }
  }

  private static void unseat(LockState lock) {
    lock.seated = false;
    lock.setOpen(false);
    SamplingTables.setLane(lock.hash, UNKNOWN_LOCKS);
  }
}
