package io.rmrscope.locks.alternation;

import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.Lock;
import java.util.function.IntSupplier;
import org.jspecify.annotations.Nullable;

/**
 * A reentrant lock that is made of several, its <em>parts</em>, and uses whichever is wanted.
 *
 * <p>Exclusion, hold counts, conditions, timeouts and interrupts hold across a change. The order of
 * the waiters does not.
 */
// The holds that this class takes are released by its caller.
@SuppressWarnings("LockNotBeforeTry")
public final class AlternatingLock implements Lock {
  /*
   * After Lim and Agarwal, "Reactive Synchronization Algorithms for Multiprocessors". One part is
   * current, and to hold that part is to hold the lock. Only its holder changes which part is
   * current, and takes the next part first, so it holds the lock throughout.
   *
   * Threads that were queued for the old part get it in turn, find that it is stale, release it and
   * queue for the current one. They do nothing else while they hold a stale part, so the lock's
   * holder may wait for one without fear of deadlock.
   */

  private final Lock[] parts;
  private final IntSupplier wanted;

  /** Written by the holder of the part that it names. */
  private volatile Lock current;

  /** Made by the first holder that waits on a condition. */
  private volatile @Nullable Sleepers sleepers;

  /**
   * @param parts locks that {@link Inspection} knows, and that nothing else uses
   * @param wanted the index of the part to change to at the next acquisition
   */
  public AlternatingLock(List<Lock> parts, IntSupplier wanted) {
    this.parts = parts.toArray(new Lock[0]);
    this.wanted = wanted;
    current = this.parts[0];
  }

  @Override
  public void lock() {
    Lock part;
    do {
      part = current;
      part.lock();
    } while (!keeps(part));
  }

  @Override
  public void lockInterruptibly() throws InterruptedException {
    Lock part;
    do {
      part = current;
      part.lockInterruptibly();
    } while (!keeps(part));
  }

  @Override
  public boolean tryLock() {
    while (true) {
      Lock part = current;
      if (part.tryLock()) {
        if (keeps(part)) {
          return true;
        }
      } else if (part == current) {
        return false;
      }
    }
  }

  @Override
  public boolean tryLock(long time, TimeUnit unit) throws InterruptedException {
    long nanos = Math.max(0, unit.toNanos(time));
    long start = System.nanoTime();
    for (long left = nanos; ; left = nanos - (System.nanoTime() - start)) {
      Lock part = current;
      if (part.tryLock(left, TimeUnit.NANOSECONDS)) {
        if (keeps(part)) {
          return true;
        }
      } else if (part == current) {
        return false;
      }
    }
  }

  @Override
  public void unlock() {
    current.unlock();
  }

  @Override
  public Condition newCondition() {
    return new AlternatingCondition(this);
  }

  public List<Lock> parts() {
    return List.of(parts);
  }

  public int getHoldCount() {
    return Inspection.holdCount(current);
  }

  public @Nullable Thread getOwner() {
    return Inspection.owner(current);
  }

  /** It can miss a thread that is on its way from a stale part to the current one. */
  public Collection<Thread> getQueuedThreads() {
    Set<Thread> threads = new LinkedHashSet<>();
    Sleepers known = sleepers;
    if (known != null) {
      threads.addAll(known.moving);
    }
    for (Lock part : parts) {
      threads.addAll(Inspection.queuedThreads(part));
    }
    return threads;
  }

  /** {@code condition} is one of this lock's. */
  public Collection<Thread> getWaitingThreads(Condition condition) {
    return ((AlternatingCondition) condition).waitingThreads();
  }

  /** The current part, which the calling thread must hold. */
  Lock heldPart() {
    Lock part = current;
    if (Inspection.holdCount(part) == 0) {
      throw new IllegalMonitorStateException();
    }
    return part;
  }

  /** For the holder. */
  Sleepers sleepers() {
    Sleepers known = sleepers;
    if (known == null) {
      sleepers = known = new Sleepers();
    }
    return known;
  }

  /** Turns the holds on {@code part} that a condition has given back into holds on this lock. */
  void resume(Lock part) {
    if (part == current) {
      changeIfWanted(part);
      return;
    }
    int holds = Inspection.holdCount(part);
    for (int i = 0; i < holds; i++) {
      part.unlock();
    }
    for (int i = 0; i < holds; i++) {
      lock();
    }
  }

  /**
   * Whether the thread that has just acquired {@code part} has the lock. If not, it has nothing.
   */
  private boolean keeps(Lock part) {
    if (part != current) {
      part.unlock();
      return false;
    }
    changeIfWanted(part);
    return true;
  }

  private void changeIfWanted(Lock held) {
    Lock next = parts[wanted.getAsInt()];
    if (next != held) {
      change(held, next);
    }
  }

  /** If threads are still leaving {@code next} from its last turn, a later holder tries again. */
  private void change(Lock held, Lock next) {
    int holds = Inspection.holdCount(held);
    if (!next.tryLock()) {
      return;
    }
    for (int i = 1; i < holds; i++) {
      next.lock();
    }
    current = next;
    for (int i = 0; i < holds; i++) {
      held.unlock();
    }
  }
}
