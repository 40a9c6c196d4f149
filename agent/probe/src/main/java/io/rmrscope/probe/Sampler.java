package io.rmrscope.probe;

import java.util.concurrent.ConcurrentLinkedQueue;
import jdk.internal.vm.annotation.DontInline;
import org.jspecify.annotations.Nullable;

/**
 * Decides what sampled mode traces, within the budget.
 *
 * <p>Acquires run down {@link Countdowns}, each started by a {@link Sample} that is timed and
 * stands for the rest. A busy account has a lane of its own, and cannot lengthen the strides of the
 * others.
 *
 * <p>Tracing goes by <em>windows</em>: while a lock's window is open every thread traces every
 * passage of it, as the {@code cc} model needs. A window opens at a sample and stays open while the
 * account's {@link Quota} allows, so a quiet lock is traced in full and a busy one in short bursts.
 */
public final class Sampler {
  public static final long TICK_NANOS = 20_000_000;

  /** The lane of locks that are unknown, or have lost their seat. */
  static final int CROWD = Gate.FIRST_LANE;

  /** The lane of known locks that are idle. */
  static final int QUIET = CROWD + Gate.LANE_GROUP;

  /** The lane of locks that other locks call. */
  static final int DELEGATES = QUIET + Gate.LANE_GROUP;

  private static final int FIRST_OWN_LANE = DELEGATES + Gate.LANE_GROUP;

  /** How the budget is shared out. */
  private static final double WINDOW_SHARE = 0.4;

  private static final double BUSY_SAMPLE_SHARE = 0.25;
  private static final double CROWD_SAMPLE_SHARE = 0.1;
  private static final double QUIET_SAMPLE_SHARE = 0.1;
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

  /** An account's first window while those last, and afterwards. */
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

  /** More quotas than this are refilled less often, so that refilling stays within the budget. */
  private static final int QUOTAS_PER_TICK = 128;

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
  private final ConcurrentLinkedQueue<Quota> quotas = new ConcurrentLinkedQueue<>();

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
  private int quotaCount;

  /** Ticks that the quotas have not had yet. */
  private int ticksOwed;

  Sampler(double budget) {
    windowNanosPerTick = (long) (budget * WINDOW_SHARE * TICK_NANOS);
    double counting = Math.max(budget, MIN_COUNTING_BUDGET) * TICK_NANOS;
    newLockNanosPerTick = (long) (counting * NEW_LOCK_SHARE);
    countdowns =
        new Countdowns(
            new Pace((long) (counting * CROWD_SAMPLE_SHARE), SAMPLE_BURST_TICKS, 0),
            new Pace((long) (counting * QUIET_SAMPLE_SHARE), SAMPLE_BURST_TICKS, 0),
            new Pace(
                (long) (counting * BUSY_SAMPLE_SHARE), SAMPLE_BURST_TICKS, BUSY_INTERVAL_NANOS));
  }

  /** With no session, keeps most of the calling thread's acquires off the slow path. */
  static void idle(int op) {
    Gate.ROWS[Gate.row() + Gate.laneOf(CROWD, op)] = IDLE_STRIDE;
  }

  void born(LockState lock, long nanos) {
    birthNanos += (Math.min(nanos, 4 * birthNanos) - birthNanos) / 16;
    if (lock.favoured) {
      setLane(lock, QUIET);
    }
  }

  /** Charges the time since {@code sample} began, and the cost of a passage of {@code account}. */
  void charge(int lane, Sample sample, @Nullable Account account) {
    long passage = account == null ? 0 : costOf(quotaOf(account));
    countdowns.paceOf(lane).charge(System.nanoTime() - sample.startedAt + passage, sample.gapNanos);
  }

  /** Whether a sample outside a window has its own accesses counted, which is enough for dsm. */
  boolean watchesSample(Account account) {
    Quota quota = quotaOf(account);
    return windowNanosPerTick > 0 && quota.nanos > -full(quota);
  }

  /** Takes a lock that a sample fell on. It opens a window on it if it can. */
  @DontInline
  void sampled(LockState lock, Account account, Sample sample) {
    Quota quota = quotaOf(account);
    seat(lock, quota);
    boolean mayOpen = !lock.delegate && !account.ignored;
    boolean disturbed = quota.sharesLines() && sample.startedAt - tickedAt < AFTER_TICK_NANOS;
    boolean due = quota.opensWindow(sample.stride, costOf(quota), disturbed);
    int surveyed = 0;
    if (mayOpen && !due && !disturbed && surveyCredit > 0 && quota.wantsSurvey()) {
      surveyCredit -= 1 + lock.neighbours.length;
      surveyed = quota.survey(costOf(quota));
      due = true;
    }
    if (mayOpen && due) {
      setLane(lock, quota.lane);
    } else {
      throttle(lock, quota);
      lock.throttled = mayOpen && !lock.isOpen();
    }
    if (mayOpen && (due || quota.followsAll)) {
      open(lock, surveyed);
    }
    if (mayOpen && due) {
      for (LockState neighbour : lock.neighbours) {
        openAsNeighbour(neighbour, surveyed);
      }
    }
  }

  private static void seat(LockState lock, Quota quota) {
    if (!lock.seated) {
      lock.seated = true;
      LockState old = quota.seat(lock);
      if (old != null && !quota.followsAll) {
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

  /** Its own account pays for the window, and closes it. */
  private void openAsNeighbour(LockState lock, int surveyed) {
    Account account = lock.account != null ? lock.account : lock.sharedAccount;
    if (account != null && !account.ignored && !lock.delegate && !lock.isRemoved()) {
      seat(lock, quotaOf(account));
      open(lock, surveyed);
    }
  }

  /** How many times slower the calling thread's acquires in {@code lane} come while traced. */
  float slowdown(int lane, Account account) {
    long untraced = countdowns.usualSpacing(lane);
    return untraced == 0 ? 1 : 1 + (float) costOf(quotaOf(account)) / (float) untraced;
  }

  /** Whether to trace a passage in an open window. Closes the window when the quota is spent. */
  boolean admit(LockState lock, Account account) {
    Quota quota = quotaOf(account);
    boolean surveyed = lock.windowPassages < lock.surveyed;
    if (quota.keepsWindow(lock.windowPassages, costOf(quota)) || surveyed) {
      lock.windowPassages++;
      if (quota.free > 0) {
        spendFree(quota);
      } else if (!surveyed) {
        quota.add(-passageNanos);
      }
      return true;
    }
    if (lock.windowPassages > 0) {
      lock.warmUp = Math.min(MAX_WARM_UP, lock.windowPassages / 4);
      lock.windowPassages = 0;
      lock.surveyed = 0;
    }
    if (!quota.followsAll) {
      throttle(lock, quota);
      lock.throttled = true;
      lock.setOpen(false);
    }
    return false;
  }

  private void spendFree(Quota quota) {
    if (--quota.free > FIRST_WINDOW) {
      return; // The self-test's.
    }
    if (!hasFreePassages) {
      quota.free = Math.min(quota.free, LATER_FIRST_WINDOW);
      return;
    }
    quota.tracedFree++;
    if (quota.free == 0) {
      quota.tracedFree += Quota.reserve(1);
      quota.add(Quota.reserve(passageNanos));
    }
  }

  /**
   * Charges what a passage cost beyond the measured one, by its accesses or by the account's timed
   * passages. Its own time is not charged, or slow passages would end their windows early.
   */
  void finished(LockState lock, Account account, Passage passage, long releasedAt) {
    if (!passage.watched) {
      return;
    }
    Quota quota = quotaOf(account);
    quota.observeContention(passage.contended);
    quota.observeSharing(passage.line > 0);
    long timed = passage.waitNanos + System.nanoTime() - releasedAt;
    if (timed < MAX_COLD_FACTOR * passageNanos) {
      // The clock reads miss the lookups before an acquire and after it, and the collector's work.
      quota.observeCost(2 * timed);
    }
    long accesses = Math.min(passage.accesses, MAX_CHARGED_ACCESSES) - BASE_ACCESSES;
    long extra =
        Math.max(accesses * passageNanos / ACCESSES_PER_PASSAGE_COST, costOf(quota) - passageNanos);
    if (extra > 0 && passage.inWindow && quota.free <= 0 && lock.windowPassages > lock.surveyed) {
      quota.add(-extra);
    }
  }

  /**
   * Charges {@link #LOOKUPS_PER_CHARGE} more objects, and returns whether the section may go on
   * being traced. A walk along a queue of thousands may not.
   */
  boolean affordsLookups(Account account) {
    Quota quota = quotaOf(account);
    quota.add(-2 * LOOKUPS_PER_CHARGE * passageNanos / ACCESSES_PER_PASSAGE_COST);
    return quota.nanos > -full(quota);
  }

  /** What tracing one of the account's passages costs. */
  private long costOf(Quota quota) {
    long hot = passageNanos;
    return Math.max(hot, Math.min(quota.passageNanos, MAX_COLD_FACTOR * hot));
  }

  Quota quotaOf(Account account) {
    Quota quota = account.quota;
    if (quota == null) {
      // A race makes a spare quota, whose seats the review empties in time.
      quota = new Quota(windowNanosPerTick == 0 ? 0 : FIRST_WINDOW);
      account.quota = quota;
      quotas.add(quota);
    }
    return quota;
  }

  /** Takes a new measurement of what tracing one passage costs. */
  public void setPassageNanos(long nanos) {
    passageNanos = Math.max(1, nanos);
  }

  /** Hands out the next {@link #TICK_NANOS} of budget. Called by one thread. */
  public void tick() {
    tickedAt = System.nanoTime();
    if (++ticksOwed >= Math.min(WINDOW_BURST_TICKS, 1 + quotaCount / QUOTAS_PER_TICK)) {
      tickQuotas(ticksOwed);
      ticksOwed = 0;
    }
    countdowns.tick(lanesInUse());
    if (surveyCredit <= 0 && surveysGranted < SURVEYS && windowNanosPerTick > 0) {
      surveysGranted++;
      surveyCredit++;
    }
    if (++ticks % TICKS_PER_ALLOWANCE == 0) {
      long locks = TICKS_PER_ALLOWANCE * newLockNanosPerTick / Math.max(1, birthNanos);
      Allowance.refill((int) Math.min(Integer.MAX_VALUE / 16, locks));
    }
    if (ticks % TICKS_PER_REVIEW == 0) {
      for (Quota quota : quotas) {
        review(quota);
      }
    }
  }

  /** Brings the counts up to date, for a report. For the agent's threads. */
  public void flush() {
    if (!stopped) {
      countdowns.flush(lanesInUse());
    }
  }

  /** Takes a last look at the gate's countdowns, which are about to be reset. */
  void stop() {
    flush();
    stopped = true;
  }

  private int lanesInUse() {
    return Math.min(Gate.LANE_COUNT, FIRST_OWN_LANE + lanesGiven);
  }

  private void tickQuotas(int elapsedTicks) {
    long tracedFree = 0;
    int needy = 0;
    quotaCount = 0;
    for (Quota quota : quotas) {
      quotaCount++;
      tracedFree += quota.tracedFree;
      // What was granted while the probes were slow would buy far too many passages later.
      quota.tick(elapsedTicks, full(quota));
      needy += quota.nanos < full(quota) ? 1 : 0;
    }
    if (hasFreePassages && tracedFree >= FREE_PASSAGES) {
      hasFreePassages = false;
    }
    refillQuotas(elapsedTicks * windowNanosPerTick, needy);
  }

  /** Equal shares, with what quiet accounts leave going to the busy ones. */
  private void refillQuotas(long nanos, int needyAtFirst) {
    long left = nanos;
    int needy = needyAtFirst;
    for (int round = 0; round < 2 && needy > 0 && left >= needy; round++) {
      long share = left / needy;
      needy = 0;
      for (Quota quota : quotas) {
        long lack = full(quota) - quota.nanos;
        if (lack > 0) {
          quota.add(Math.min(share, lack));
          left -= Math.min(share, lack);
          needy += lack > share ? 1 : 0;
        }
      }
    }
  }

  private long full(Quota quota) {
    return Math.max(WINDOW_BURST_TICKS * windowNanosPerTick, 2 * Quota.reserve(costOf(quota)));
  }

  /** Frees the cells of dead locks, and unpins those of idle ones for the locks that share them. */
  private static void review(Quota quota) {
    for (int seat = 0; seat < quota.seats.length; seat++) {
      LockState lock = Memory.get(quota.seats, seat);
      if (lock == null) {
        continue;
      }
      if (lock.refersTo(null) || lock.isRemoved()) {
        if (Memory.swap(quota.seats, seat, lock, null)) {
          unseat(lock);
        }
      } else if (lock.passagesAtReview == lock.windowPassages && !quota.followsAll) {
        lock.setOpen(false);
        lock.throttled = false; // If it is in use, its next sample says so.
      } else {
        lock.passagesAtReview = lock.windowPassages;
      }
    }
  }

  private void throttle(LockState lock, Quota quota) {
    if (quota.lane == QUIET) {
      quota.lane = FIRST_OWN_LANE + lanesGiven % (Gate.LANE_COUNT - FIRST_OWN_LANE);
      lanesGiven += Gate.LANE_GROUP;
    }
    setLane(lock, quota.lane);
  }

  /** Where locks share a cell, an idle one gives way to a busy one. */
  private static void setLane(LockState lock, int lane) {
    if (lane != QUIET || Gate.laneOfHash(lock.hash) == CROWD) {
      Gate.setLane(lock.hash, lane);
    }
  }

  private static void unseat(LockState lock) {
    lock.seated = false;
    lock.setOpen(false);
    Gate.setLane(lock.hash, CROWD);
  }
}
