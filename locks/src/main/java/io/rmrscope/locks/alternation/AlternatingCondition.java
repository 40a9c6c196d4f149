package io.rmrscope.locks.alternation;

import io.rmrscope.locks.alternation.Sleepers.Sleeper;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Date;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.Lock;
import org.jspecify.annotations.Nullable;

/**
 * A condition of an {@link AlternatingLock}. Each thread sleeps on a condition of the part that it
 * held, so within a turn it is woken and queued as that algorithm does it. This class keeps the
 * order of the sleepers across parts, and decides whether a signal came before a timeout.
 */
@SuppressWarnings("WaitNotInLoop") // The caller loops.
final class AlternatingCondition implements Condition {
  private static final long UNTIMED = -1;

  private final AlternatingLock lock;

  /** Those that have had no signal, oldest first. For the lock's holder. */
  private final Set<Sleeper> sleepers = new LinkedHashSet<>();

  AlternatingCondition(AlternatingLock lock) {
    this.lock = lock;
  }

  @Override
  public void awaitUninterruptibly() {
    Sleeper sleeper = join();
    try {
      sleeper.condition.awaitUninterruptibly();
    } finally {
      leave(sleeper);
    }
  }

  @Override
  public void await() throws InterruptedException {
    sleep(UNTIMED, null);
  }

  @Override
  public boolean await(long time, TimeUnit unit) throws InterruptedException {
    return sleep(Math.max(0, unit.toNanos(time)), null);
  }

  @Override
  public long awaitNanos(long nanos) throws InterruptedException {
    long start = System.nanoTime();
    sleep(Math.max(0, nanos), null);
    return Math.max(0, nanos) - (System.nanoTime() - start);
  }

  @Override
  public boolean awaitUntil(Date deadline) throws InterruptedException {
    return sleep(UNTIMED, Objects.requireNonNull(deadline));
  }

  @Override
  public void signal() {
    wake(1);
  }

  @Override
  public void signalAll() {
    wake(Integer.MAX_VALUE);
  }

  Collection<Thread> waitingThreads() {
    Lock held = lock.heldPart();
    List<Thread> threads = new ArrayList<>();
    for (Sleeper sleeper : sleepers) {
      take(sleeper.part, held);
      try {
        threads.addAll(Inspection.waitingThreads(sleeper.part, sleeper.condition));
      } finally {
        release(sleeper.part, held);
      }
    }
    return threads;
  }

  /** Returns whether it was signalled. A signal that a sleeper was given is never lost. */
  private boolean sleep(long nanos, @Nullable Date deadline) throws InterruptedException {
    if (Thread.interrupted()) {
      throw new InterruptedException();
    }
    Sleeper sleeper = join();
    InterruptedException interrupt = null;
    boolean signalled;
    try {
      if (deadline != null) {
        var unused = sleeper.condition.awaitUntil(deadline);
      } else if (nanos != UNTIMED) {
        var unused = sleeper.condition.awaitNanos(nanos);
      } else {
        sleeper.condition.await();
      }
    } catch (InterruptedException e) {
      interrupt = e;
    } finally {
      signalled = leave(sleeper);
    }
    if (interrupt != null && !signalled) {
      throw interrupt;
    } else if (interrupt != null) {
      Thread.currentThread().interrupt();
    }
    return signalled;
  }

  private Sleeper join() {
    Lock held = lock.heldPart();
    Sleeper sleeper = lock.sleepers().take(held);
    sleepers.add(sleeper);
    return sleeper;
  }

  /** Returns, with the lock held, whether it was signalled. */
  private boolean leave(Sleeper sleeper) {
    lock.resume(sleeper.part);
    boolean signalled = sleeper.signalled;
    sleepers.remove(sleeper);
    lock.sleepers().giveBack(sleeper);
    return signalled;
  }

  private void wake(int most) {
    Lock held = lock.heldPart();
    int woken = 0;
    for (Iterator<Sleeper> oldest = sleepers.iterator(); woken < most && oldest.hasNext(); ) {
      woken += wake(oldest.next(), held) ? 1 : 0;
      oldest.remove();
    }
  }

  /** False for a sleeper that has timed out or been interrupted. */
  private boolean wake(Sleeper sleeper, Lock held) {
    take(sleeper.part, held);
    try {
      if (Inspection.waitingThreads(sleeper.part, sleeper.condition).isEmpty()) {
        return false;
      } else if (sleeper.part != held) {
        lock.sleepers().moving.add(Objects.requireNonNull(sleeper.thread));
      }
      sleeper.signalled = true;
      sleeper.condition.signal();
      return true;
    } finally {
      release(sleeper.part, held);
    }
  }

  @SuppressWarnings("LockNotBeforeTry") // The caller releases.
  private static void take(Lock part, Lock held) {
    if (part != held) {
      part.lock();
    }
  }

  private static void release(Lock part, Lock held) {
    if (part != held) {
      part.unlock();
    }
  }
}
