package io.rmrscope.watch;

import io.rmrscope.config.MonitorMode;
import io.rmrscope.config.Options;
import io.rmrscope.naming.Callers;
import io.rmrscope.probe.LiveThreads;
import io.rmrscope.probe.Session;
import io.rmrscope.probe.Wait;
import io.rmrscope.record.LockSites;
import io.rmrscope.record.SiteRecorder;
import io.rmrscope.report.Hang;
import io.rmrscope.sites.HoldSites;
import java.lang.instrument.Instrumentation;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/** Looks at the open waits, and passes what it sees to the blame and the hangs. */
public final class Watcher {
  private static final long PERIOD_NANOS = 10_000_000;

  /** With {@code monitors=true}, which counts briefer waits one by one. */
  private static final long CLOSE_PERIOD_NANOS = 2_000_000;

  /** Once no thread has been seen to wait for a while. Waking is most of what a look costs then. */
  private static final long IDLE_PERIOD_NANOS = 40_000_000;

  private static final long IDLE_AFTER_NANOS = 2_000_000_000L;

  /** What waiting threads may spend on their own stacks, as a part of the budget and beside it. */
  private static final double OWN_STACK_SHARE = 0.05;

  private static final long STALL_STACK_NANOS = 100_000_000;
  private static final int LOOKS_PER_THOROUGH = 1000;

  /** Beyond its period, a gap between looks that is longer than this was a pause of the JVM. */
  private static final long LONGEST_DELAY_NANOS = 100_000_000;

  private final Session session;
  private final LockSites lockSites;
  private final double ownStackShare;
  private final Pacer pacer;
  private final StackBudget stacks;
  private final HolderFinder finder;
  private final MonitorSampler monitors;
  private final SemaphoreJudge semaphores;
  private final BlameSampler blame;
  private final HangDetector hangs;
  private final boolean slowsWhenIdle;
  private long sawWaitAt = System.nanoTime();
  private long looks;
  private long stallStackAt = System.nanoTime();

  /** It belongs to the one thread that calls {@link #look}. */
  public Watcher(
      Options options,
      Session session,
      LockSites lockSites,
      Callers callers,
      HoldSites sites,
      Instrumentation instrumentation) {
    this.session = session;
    this.lockSites = lockSites;
    ownStackShare = options.budget() * OWN_STACK_SHARE;
    long period = options.monitors() == MonitorMode.ON ? CLOSE_PERIOD_NANOS : PERIOD_NANOS;
    pacer = new Pacer(period);
    slowsWhenIdle = period == PERIOD_NANOS;
    LiveThreads threads = new LiveThreads();
    stacks = new StackBudget(threads);
    MonitorNaming naming =
        new MonitorNaming(lockSites, callers, instrumentation::getAllLoadedClasses);
    monitors =
        new MonitorSampler(instrumentation, options.monitors(), period, threads, naming, stacks);
    finder = new HolderFinder(session, threads, monitors, new HolderSearch(threads, sites));
    semaphores = new SemaphoreJudge(sites, stacks);
    blame = new BlameSampler(finder, stacks, sites);
    hangs = new HangDetector(finder, new HangWitness(stacks));
    if (options.monitors() == MonitorMode.ON) {
      monitors.prepare();
    }
  }

  public long nanosUntilDue() {
    return pacer.nanosUntilDue(System.nanoTime());
  }

  public void look() {
    long now = System.nanoTime();
    long elapsed = pacer.begin(now);
    long ran = Math.min(elapsed, 2 * pacer.periodNanos() + LONGEST_DELAY_NANOS);
    session.stackAllowance.refill((long) (ownStackShare * (double) ran));
    stacks.refill(ran);
    session.advanceEpoch();
    Look look = new Look();
    Map<SiteRecorder, Wait> undecided = new HashMap<>();
    try {
      monitors.sample(now, elapsed);
      for (Wait wait : session.waits.settle(++looks % LOOKS_PER_THOROUGH == 0)) {
        if (wait.recorder instanceof SiteRecorder recorder && recorder.isReported()) {
          look.add(wait);
        } else if (wait.recorder instanceof SiteRecorder recorder) {
          undecided.putIfAbsent(recorder, wait);
        }
      }
    } finally {
      pacer.end(System.nanoTime() - now);
    }
    undecided.forEach(semaphores::consider);
    monitors.identify(now, elapsed).forEach(look::add);
    if (look.locks.isEmpty() && !monitors.sawAny() && blame.isIdle() && hangs.isIdle()) {
      if (slowsWhenIdle && now - sawWaitAt > IDLE_AFTER_NANOS) {
        pacer.restAtLeast(IDLE_PERIOD_NANOS);
      }
      return;
    }
    sawWaitAt = now;
    blame.sample(look, elapsed);
    hangs.look(look, now, ran);
    if (!look.locks.isEmpty()) {
      lockSites.nameAll(); // A holder's stack is checked against its lock's name.
    }
    if (now - stallStackAt >= 0 && stacks.hasCredit()) {
      stallStackAt = now + Math.max(STALL_STACK_NANOS, 4 * stacks.restNanos());
      giveLongestWaitAStack(look, now);
    }
  }

  /** So that the worst stalls have one. Only the oldest wait for each lock can be among them. */
  private void giveLongestWaitAStack(Look look, long now) {
    look.locks.values().stream()
        .map(lock -> Collections.min(lock.waits, Comparator.comparingLong(Wait::since)))
        .filter(wait -> wait.stack == null)
        .filter(wait -> wait.nanos(now) >= WaitedLock.recorderOf(wait).worthStackNanos())
        .filter(wait -> stacks.isWorth(wait.nanos(now)))
        .min(Comparator.comparingLong(Wait::since))
        .ifPresent(
            wait -> {
              StackTraceElement[] stack = stacks.of(wait.thread);
              wait.stack = finder.stillWaits(wait) ? stack : null;
            });
  }

  /** For when no more looks will come. */
  public void finish() {
    monitors.endAll();
  }

  /** The waits for monitors at the last look. Any thread may ask, as for the next two. */
  public List<Wait> blocked() {
    return monitors.waits();
  }

  public List<Hang> hangs(Function<SiteRecorder, String> names) {
    return hangs.hangs().stream().map(hang -> hang.toReport(names)).toList();
  }

  public long unlistedHangs() {
    return hangs.unlisted();
  }
}
