package io.rmrscope.locks;

import io.rmrscope.explore.Hooks;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;

/**
 * Takes the place of {@code AbstractQueuedLongSynchronizer} in the explored copy of the library,
 * since the real one would park the explorer's only thread. It wakes no thread that the real one
 * would leave asleep, so a wake-up that a subclass forgets is a deadlock.
 */
abstract class QueueingSynchronizer {
  private static final long UNTIMED = Long.MAX_VALUE;

  private final List<Thread> queue = new ArrayList<>();
  private final List<Thread> readers = new ArrayList<>();
  private final AtomicLong state = new AtomicLong();
  private Thread owner;

  protected abstract boolean tryAcquire(long arg);

  protected abstract boolean tryRelease(long arg);

  protected abstract long tryAcquireShared(long arg);

  protected abstract boolean tryReleaseShared(long arg);

  final void acquire(long arg) {
    await(arg, false, UNTIMED);
  }

  final void acquireShared(long arg) {
    await(arg, true, UNTIMED);
  }

  final boolean tryAcquireNanos(long arg, long nanos) {
    return await(arg, false, nanos);
  }

  final boolean tryAcquireSharedNanos(long arg, long nanos) {
    return await(arg, true, nanos);
  }

  final boolean release(long arg) {
    return tryRelease(arg) && wakeFirst();
  }

  final boolean releaseShared(long arg) {
    return tryReleaseShared(arg) && wakeFirst();
  }

  private boolean await(long arg, boolean shared, long nanos) {
    if (attempt(arg, shared)) {
      return true;
    }
    Thread me = Thread.currentThread();
    long start = System.nanoTime();
    Hooks.step();
    queue.add(me);
    if (shared) {
      readers.add(me);
    }
    while (getFirstQueuedThread() != me || !attempt(arg, shared)) {
      if (nanos == UNTIMED) {
        LockSupport.park(this);
      } else if (System.nanoTime() - start < nanos) {
        LockSupport.parkNanos(this, 1);
      } else {
        if (leave(me)) {
          wakeFirst();
        }
        return false;
      }
    }
    leave(me);
    if (shared && readers.contains(getFirstQueuedThread())) {
      wakeFirst();
    }
    return true;
  }

  private boolean attempt(long arg, boolean shared) {
    return shared ? tryAcquireShared(arg) >= 0 : tryAcquire(arg);
  }

  /** Returns whether the thread was first. */
  private boolean leave(Thread me) {
    boolean wasFirst = getFirstQueuedThread() == me;
    queue.remove(me);
    readers.remove(me);
    return wasFirst;
  }

  private boolean wakeFirst() {
    LockSupport.unpark(getFirstQueuedThread());
    return true;
  }

  final Thread getFirstQueuedThread() {
    Hooks.step();
    return queue.isEmpty() ? null : queue.get(0);
  }

  final boolean hasQueuedThreads() {
    return getFirstQueuedThread() != null;
  }

  final boolean hasQueuedPredecessors() {
    Thread first = getFirstQueuedThread();
    return first != null && first != Thread.currentThread();
  }

  final long getState() {
    return state.get();
  }

  final void setState(long value) {
    state.set(value);
  }

  final boolean compareAndSetState(long expected, long value) {
    return state.compareAndSet(expected, value);
  }

  final Thread getExclusiveOwnerThread() {
    return owner;
  }

  final void setExclusiveOwnerThread(Thread thread) {
    owner = thread;
  }
}
