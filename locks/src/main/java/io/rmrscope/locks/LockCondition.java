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
import java.util.concurrent.locks.LockSupport;

/** A condition of an {@link AlgorithmLock}. It signals in order, and has no spurious wake-ups. */
@Uncounted
final class LockCondition implements Condition {
  /** A signal and the waiter's own giving up race to end the wait, so no signal is wasted. */
  private static final class Waiter {
    final Thread thread;
    final AtomicBoolean ended = new AtomicBoolean();

    Waiter(Thread thread) {
      this.thread = thread;
    }

    boolean end() {
      return ended.compareAndSet(false, true);
    }
  }

  final AlgorithmLock lock;

  /** Guarded by the lock. */
  private final Set<Waiter> waiters = new LinkedHashSet<>();

  LockCondition(AlgorithmLock lock) {
    this.lock = lock;
  }

  @Override
  public void await() throws InterruptedException {
    waitInterruptibly(Patience.UNTIL_INTERRUPTED);
  }

  @Override
  public boolean await(long time, TimeUnit unit) throws InterruptedException {
    return waitInterruptibly(Patience.forNanos(unit.toNanos(time)));
  }

  @Override
  public void awaitUninterruptibly() {
    waitForSignal(Patience.ENDLESS);
  }

  @Override
  public long awaitNanos(long nanos) throws InterruptedException {
    Patience patience = Patience.forNanos(nanos);
    waitInterruptibly(patience);
    return patience.nanosLeft();
  }

  @Override
  @SuppressWarnings("JavaUtilDate") // The interface takes a Date.
  public boolean awaitUntil(Date deadline) throws InterruptedException {
    long end = deadline.getTime();
    long now = System.currentTimeMillis();
    long millis = end > now ? end - now : 0;
    return waitInterruptibly(Patience.forNanos(TimeUnit.MILLISECONDS.toNanos(millis)));
  }

  @Override
  public void signal() {
    signal(false);
  }

  @Override
  public void signalAll() {
    signal(true);
  }

  List<Thread> waitingThreads() {
    lock.heldSeat();
    List<Thread> threads = new ArrayList<>();
    for (Waiter waiter : waiters) {
      if (!waiter.ended.get()) {
        threads.add(waiter.thread);
      }
    }
    return threads;
  }

  private void signal(boolean all) {
    lock.heldSeat();
    if (waiters.isEmpty()) {
      return;
    }
    for (Iterator<Waiter> line = waiters.iterator(); line.hasNext(); ) {
      Waiter waiter = line.next();
      line.remove();
      if (waiter.end()) {
        lock.admit(waiter.thread);
        LockSupport.unpark(waiter.thread);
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

  /** Returns whether a signal came, with the lock held and any interrupt still pending. */
  private boolean waitForSignal(Patience patience) {
    lock.heldSeat();
    Waiter waiter = new Waiter(Thread.currentThread());
    waiters.add(waiter);
    int holds = lock.suspend();
    boolean interrupted = false;
    while (!waiter.ended.get() && !patience.isOver()) {
      interrupted |= !patience.interruptible && Thread.interrupted();
      if (patience.timed) {
        LockSupport.parkNanos(this, patience.nanosLeft());
      } else {
        LockSupport.park(this);
      }
    }
    boolean signalled = !waiter.end();
    lock.resume(holds, signalled);
    if (!signalled) {
      waiters.remove(waiter);
    }
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
    return signalled;
  }
}
