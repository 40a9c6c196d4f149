package io.rmrscope.locks;

import io.rmrscope.locks.Accounting.Uncounted;
import io.rmrscope.locks.FissileQueue.Node;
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

/**
 * A condition of a {@link FissileLock}. A signal moves the longest waiter to the lock's queue,
 * where it sleeps on until its turn. There are no spurious wake-ups.
 */
@Uncounted
final class FissileCondition implements Condition {
  /** A signal and the waiter's own giving up race to end the wait, so no signal is wasted. */
  private static final class Waiter {
    final Thread thread;
    final Node node;
    final AtomicBoolean ended = new AtomicBoolean();

    Waiter(Thread thread) {
      this.thread = thread;
      node = new Node(thread, FissileQueue.ANYWHERE);
    }

    boolean end() {
      return ended.compareAndSet(false, true);
    }
  }

  final FissileLock lock;

  /** Guarded by the lock. */
  private final Set<Waiter> waiters = new LinkedHashSet<>();

  FissileCondition(FissileLock lock) {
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
  @SuppressWarnings({"JavaUtilDate", "WaitNotInLoop"}) // It takes a Date, and the caller loops.
  public boolean awaitUntil(Date deadline) throws InterruptedException {
    long end = deadline.getTime();
    long now = System.currentTimeMillis();
    return await(end > now ? end - now : 0, TimeUnit.MILLISECONDS);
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
    lock.requireHeld();
    List<Thread> threads = new ArrayList<>();
    for (Waiter waiter : waiters) {
      if (!waiter.ended.get()) {
        threads.add(waiter.thread);
      }
    }
    return threads;
  }

  private void signal(boolean all) {
    lock.requireHeld();
    if (waiters.isEmpty()) {
      return;
    }
    for (Iterator<Waiter> line = waiters.iterator(); line.hasNext(); ) {
      Waiter waiter = line.next();
      line.remove();
      if (waiter.end()) {
        Accounting.signalling(waiter.thread);
        lock.wakeAtRelease(lock.queue().join(waiter.node));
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
    lock.requireHeld();
    Waiter waiter = new Waiter(Thread.currentThread());
    waiters.add(waiter);
    int holds = lock.suspend();
    sleepUntilHead(waiter.node, patience);
    if (waiter.end()) {
      lock.resumeFrom(null, holds);
      waiters.remove(waiter);
      return false;
    }
    sleepUntilHead(waiter.node, Patience.ENDLESS);
    lock.resumeFrom(waiter.node, holds);
    return true;
  }

  private void sleepUntilHead(Node node, Patience patience) {
    boolean interrupted = false;
    while (!node.isHead && !patience.isOver()) {
      interrupted |= !patience.interruptible && Thread.interrupted();
      if (patience.timed) {
        LockSupport.parkNanos(this, patience.nanosLeft());
      } else {
        LockSupport.park(this);
      }
    }
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
  }
}
