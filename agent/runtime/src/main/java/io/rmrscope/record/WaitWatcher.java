package io.rmrscope.record;

import io.rmrscope.probe.Account;
import io.rmrscope.probe.Session;
import io.rmrscope.probe.Wait;
import java.util.HashMap;
import java.util.Map;

/**
 * Looks over the registry of waits: settles those that have ended, and gives a long one a stack.
 */
public final class WaitWatcher {
  public static final long PERIOD_NANOS = 100_000_000;

  /** The part of the budget that waiting threads may spend on their own stacks, on top of it. */
  private static final double STACK_SHARE = 0.05;

  /**
   * Another thread's stack can stop every thread, so it is followed by this many times its time.
   */
  private static final int BACK_OFF = 200;

  private final Session session;
  private final long stackNanos;
  private long nextStackAt = System.nanoTime();

  public WaitWatcher(Session session, double budget) {
    this.session = session;
    stackNanos = (long) (budget * STACK_SHARE * PERIOD_NANOS);
  }

  /** Due every {@link #PERIOD_NANOS}, from one thread. */
  public void look() {
    session.stackAllowance.refill(stackNanos);
    session.waits.settle();
    long now = System.nanoTime();
    if (now - nextStackAt < 0) {
      return;
    }
    Map<Account, Wait> oldest = new HashMap<>();
    for (Wait wait : session.waits.unsettled()) {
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
    if (chosen != null) {
      takeStack(chosen);
    }
  }

  private static boolean needsStack(Wait wait, long now) {
    EntryTotals entry = wait.account instanceof LockAccount account ? account.entry : null;
    long worth = entry == null ? Account.STALL_NANOS : entry.stalls.worthStackNanos;
    return wait.stack == null && wait.nanos(now) >= worth;
  }

  private void takeStack(Wait wait) {
    long start = System.nanoTime();
    StackTraceElement[] stack = wait.thread.getStackTrace();
    if (wait.isOpen()) {
      wait.stack = stack;
    }
    long end = System.nanoTime();
    nextStackAt = end + BACK_OFF * (end - start);
  }
}
