package io.rmrscope.probe;

import jdk.internal.misc.Unsafe;
import org.jspecify.annotations.Nullable;

/**
 * One stretch in which another thread kept this one out of a lock.
 *
 * <p>A thread that waits for a condition's signal has one that has not begun, so that the signaller
 * can begin it with a clock read and a CAS.
 */
public final class Wait {
  private static final Unsafe U = Unsafe.getUnsafe();
  private static final long STATE = U.objectFieldOffset(Wait.class, "state");

  private static final int NOT_BEGUN = 0;
  private static final int OPEN = 1;
  private static final int ACQUIRED = 2;
  private static final int GAVE_UP = 3;
  private static final int NEVER_BEGUN = 4;

  public final Thread thread;
  public final LockRecorder recorder;

  /** A {@code Throwable} from the waiter or a stack trace from the watcher, where one was taken. */
  public volatile @Nullable Object stack;

  /** Whether this is the length of an acquire that probably met a holder, and no measured wait. */
  public boolean estimated;

  /** Set by a thread that releases the lock to this one, and cleared by the watcher. */
  public volatile boolean sawRelease;

  /** The synchronizer or the lock at whose exit the wait ends. */
  public final Object key;

  private final int op;

  final long threadId;

  private volatile int state;

  /** Each is written before the change of {@link #state} that makes it valid. */
  private long since;

  private long until;

  /** When the lock was released to this thread, until it runs. Else 0. The releaser sets it. */
  private volatile long wokenAt;

  /** Written by the waiter. */
  private long wakingNanos;

  Wait(Thread thread, LockRecorder recorder, Object key, int op) {
    this.op = op;
    this.thread = thread;
    this.recorder = recorder;
    this.key = key;
    threadId = SamplingTables.idOf(thread);
  }

  /** The wait that the calling thread probably had, in a lock that has no slow path. */
  static Wait estimate(LockRecorder recorder, long nanos, long now) {
    Wait wait = new Wait(Thread.currentThread(), recorder, recorder, Op.ACQUIRE);
    wait.estimated = true;
    wait.begin(now - nanos);
    wait.end(now, false);
    return wait;
  }

  /** A wait for a monitor, which the watcher has seen and will end. It is in no registry. */
  public static Wait sighted(Thread thread, LockRecorder recorder, Object monitor, long since) {
    Wait wait = new Wait(thread, recorder, monitor, Op.ACQUIRE);
    wait.estimated = true;
    wait.begin(since);
    return wait;
  }

  public void endSighted(long at) {
    end(at, true);
  }

  /** Null where no stack was taken. */
  public StackTraceElement @Nullable [] stackTrace() {
    Object taken = stack;
    return taken instanceof Throwable own ? own.getStackTrace() : (StackTraceElement[]) taken;
  }

  public boolean isShared() {
    return (op & Op.SHARED) != 0;
  }

  boolean isForPool() {
    return (op & Op.POOL) != 0;
  }

  /** Whether the thread is on its way back from a wait for a signal. */
  public boolean isSignalled() {
    return Op.kind(op) == Op.RESUME;
  }

  /** Whether nothing but the lock, or an interrupt, can end the wait. */
  public boolean isUntimed() {
    if ((op & Op.FOREIGN) != 0) {
      return (op & (Op.TIMED | Op.TRIES_ONCE)) == 0;
    }
    Thread.State now = ThreadViews.stateOf(thread);
    return now == Thread.State.WAITING || now == Thread.State.BLOCKED;
  }

  /** Whether the thread has been woken, and is yet to run. */
  public boolean isWaking() {
    return wokenAt != 0;
  }

  /** Only the first call counts. The waiter and its signaller may race, at about the same time. */
  void begin(long now) {
    if (state == NOT_BEGUN) {
      since = now;
      U.compareAndSetInt(this, STATE, NOT_BEGUN, OPEN);
    }
  }

  /** Another thread is about to unpark this one. */
  void wake(long now) {
    if (state == OPEN && wokenAt == 0) {
      wokenAt = now;
    }
  }

  /** The thread is running. */
  void awake(long now) {
    long woken = wokenAt;
    if (woken != 0) {
      wakingNanos += Math.max(0, now - woken);
      wokenAt = 0;
    }
  }

  /** The thread may hold the lock by now, so this does no accounting. Returns the length. */
  long end(long now, boolean acquired) {
    awake(now);
    until = now;
    int outcome = state == NOT_BEGUN ? NEVER_BEGUN : acquired ? ACQUIRED : GAVE_UP;
    U.putIntRelease(this, STATE, outcome);
    return outcome == NEVER_BEGUN ? 0 : Math.max(1, now - since);
  }

  public boolean isOpen() {
    return state == OPEN;
  }

  public boolean hasBegun() {
    int seen = state;
    return seen != NOT_BEGUN && seen != NEVER_BEGUN;
  }

  boolean hasEnded() {
    return state > OPEN;
  }

  public boolean acquired() {
    return state == ACQUIRED;
  }

  /** The length of a wait that has begun: until it ended, or else until {@code now}. */
  public long nanos(long now) {
    return Math.max(0, endedAt(now) - since);
  }

  /** For a wait that has begun. */
  public long since() {
    return since;
  }

  public long endedAt(long now) {
    return hasEnded() ? until : now;
  }

  /** The part in which the thread had been woken and did not run yet, up to its last waking. */
  public long wakingNanos() {
    return wakingNanos;
  }
}
