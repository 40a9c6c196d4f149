package io.rmrscope.record;

import io.rmrscope.probe.Account;
import io.rmrscope.probe.Session;
import io.rmrscope.probe.Wait;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Looks over the registry of waits: settles those that have ended, and gives a long one a stack.
 */
public final class WaitWatcher {
  public static final long PERIOD_NANOS = 100_000_000;

  /** What waiting threads may spend on their own stacks, as a part of the budget and beside it. */
  private static final double STACK_SHARE = 0.05;

  /**
   * A look can pass many threads, or stop them all for a stack. It rests this many times as long.
   */
  private static final int BACK_OFF = 200;

  /** A look that took long because it lost the CPU must not blind the watcher. */
  private static final long LONGEST_PAUSE_NANOS = 5_000_000_000L;

  private static final int LOOKS_PER_THOROUGH = 100;

  private final Session session;
  private final long stackNanos;
  private long nextLookAt = System.nanoTime();
  private long looks;

  public WaitWatcher(Session session, double budget) {
    this.session = session;
    stackNanos = (long) (budget * STACK_SHARE * PERIOD_NANOS);
  }

  /** Due every {@link #PERIOD_NANOS}, from one thread. */
  public void look() {
    session.stackAllowance.refill(stackNanos);
    long start = System.nanoTime();
    if (start - nextLookAt < 0) {
      return;
    }
    List<Wait> open = session.waits.settle(++looks % LOOKS_PER_THOROUGH == 0);
    long now = System.nanoTime();
    Wait chosen = mostInNeedOfStack(open, now);
    if (chosen != null) {
      StackTraceElement[] stack = chosen.thread.getStackTrace();
      if (chosen.isOpen()) {
        chosen.stack = stack;
      }
    }
    long end = System.nanoTime();
    nextLookAt = end + Math.min(LONGEST_PAUSE_NANOS, BACK_OFF * (end - start));
  }

  /** The longest wait that is the oldest for its lock, and has no stack. */
  private static @Nullable Wait mostInNeedOfStack(List<Wait> open, long now) {
    Map<Account, Wait> oldest = new HashMap<>();
    for (Wait wait : open) {
      Wait other = oldest.get(wait.account);
      if (wait.isOpen() && (other == null || wait.nanos(now) > other.nanos(now))) {
        oldest.put(wait.account, wait);
      }
    }
    Wait chosen = null;
    for (Wait wait : oldest.values()) {
      if (needsStack(wait, now) && (chosen == null || wait.nanos(now) > chosen.nanos(now))) {
        chosen = wait;
      }
    }
    return chosen;
  }

  private static boolean needsStack(Wait wait, long now) {
    EntryTotals entry = wait.account instanceof LockAccount account ? account.entry : null;
    long worth = entry == null ? Account.STALL_NANOS : entry.stalls.worthStackNanos;
    return wait.stack == null && wait.nanos(now) >= worth;
  }
}
