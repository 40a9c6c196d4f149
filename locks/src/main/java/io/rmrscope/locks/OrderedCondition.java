package io.rmrscope.locks;

import io.rmrscope.locks.Accounting.Uncounted;
import java.util.ArrayList;
import java.util.Date;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.Condition;

/**
 * A condition that signals in order, and has no spurious wake-ups. A subclass says how a waiter
 * sleeps, and how it gets its lock back.
 */
@Uncounted
abstract class OrderedCondition<W extends OrderedCondition.Waiter> implements Condition {
  /** A signal and the waiter's own giving up race to end the wait, so no signal is wasted. */
  static class Waiter {
    final Thread thread;
    final AtomicBoolean ended = new AtomicBoolean();

    Waiter(Thread thread) {
      this.thread = thread;
    }

    final boolean end() {
      return ended.compareAndSet(false, true);
    }
  }

  /** Guarded by the lock. */
  final Set<W> waiters = new LinkedHashSet<>();

  /** Throws {@link IllegalMonitorStateException} unless the caller holds the lock. */
  abstract void requireHeld();

  /** Makes a waiter that the caller has signalled wait for the lock from now on. */
  abstract void admit(W waiter);

  /** Returns whether a signal came, with the lock held and any interrupt still pending. */
  abstract boolean waitForSignal(Patience patience);

  @Override
  public final void await() throws InterruptedException {
    waitInterruptibly(Patience.UNTIL_INTERRUPTED);
  }

  @Override
  public final boolean await(long time, TimeUnit unit) throws InterruptedException {
    return waitInterruptibly(Patience.forNanos(unit.toNanos(time)));
  }

  @Override
  public final void awaitUninterruptibly() {
    waitForSignal(Patience.ENDLESS);
  }

  @Override
  public final long awaitNanos(long nanos) throws InterruptedException {
    Patience patience = Patience.forNanos(nanos);
    waitInterruptibly(patience);
    return patience.nanosLeft();
  }

  @Override
  @SuppressWarnings("JavaUtilDate") // The interface takes a Date.
  public final boolean awaitUntil(Date deadline) throws InterruptedException {
    long end = deadline.getTime();
    long now = System.currentTimeMillis();
    long millis = end > now ? end - now : 0;
    return waitInterruptibly(Patience.forNanos(TimeUnit.MILLISECONDS.toNanos(millis)));
  }

  @Override
  public final void signal() {
    signal(false);
  }

  @Override
  public final void signalAll() {
    signal(true);
  }

  final List<Thread> waitingThreads() {
    requireHeld();
    List<Thread> threads = new ArrayList<>();
    for (Waiter waiter : waiters) {
      if (!waiter.ended.get()) {
        threads.add(waiter.thread);
      }
    }
    return threads;
  }

  private void signal(boolean all) {
    requireHeld();
    if (waiters.isEmpty()) {
      return;
    }
    for (Iterator<W> line = waiters.iterator(); line.hasNext(); ) {
      W waiter = line.next();
      line.remove();
      if (waiter.end()) {
        admit(waiter);
        if (!all) {
          return;
        }
      }
    }
  }

  private boolean waitInterruptibly(Patience patience) throws InterruptedException {
    Patience.throwIfInterrupted();
    if (waitForSignal(patience)) {
      return true;
    }
    Patience.throwIfInterrupted();
    return false;
  }
}
