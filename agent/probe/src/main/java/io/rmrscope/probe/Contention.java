package io.rmrscope.probe;

import java.util.concurrent.locks.LockSupport;
import jdk.internal.vm.annotation.DontInline;
import jdk.internal.vm.annotation.ForceInline;
import org.jspecify.annotations.Nullable;

/**
 * Opens and ends one thread's waits, and decides which lock each is for.
 *
 * <p>A wait in a JDK lock lasts as long as its synchronizer's wait loop. Any other lock has no one
 * method that waits, so the thread notes the <em>outermost</em> of its calls. The first sign of
 * waiting inside that call opens a wait for that lock, and the call's exit ends it.
 *
 * <p>A pool's method is noted likewise, and its wait opens at the first park that is not for a
 * lock. The locks that it takes stay locks of their own, but no time is counted for both.
 */
final class Contention {
  private final Session session;
  private final ThreadTracer tracer;

  /** The op of the outermost call into a lock from outside the JDK, or 0. */
  private int outerOp;

  /** That call's lock, if it acquires, and whether it has had to wait. */
  private @Nullable Object outerLock;

  private boolean outerWaits;

  /** The same three, for the outermost call into a pool. */
  private int poolOp;

  private @Nullable Object pool;
  private boolean poolWaits;

  /** Whether the agent's own work has parked this thread, and so may have used up a permit. */
  boolean parkedInAgent;

  Contention(Session session, ThreadTracer tracer) {
    this.session = session;
    this.tracer = tracer;
  }

  boolean isInOuterCall() {
    return outerOp != 0;
  }

  /** Whether a semaphore or a lock that is taken now is only a part of something else. */
  @ForceInline
  boolean isInsideAnother() {
    return (outerOp | poolOp) != 0;
  }

  /** Returns whether this is the outermost call. */
  boolean enterPool(Object object, int op) {
    if (tracer.muted || isInsideAnother()) {
      return false;
    }
    poolOp = op;
    pool = Op.acquires(op) ? object : null;
    return true;
  }

  void leavePool(Object object, boolean succeeded) {
    if (poolWaits || poolOp == 0) {
      end(session, object, succeeded);
    }
    poolOp = 0;
    pool = null;
    poolWaits = false;
  }

  void sleeping() {
    Object borrowedFrom = pool;
    if (borrowedFrom == null || poolWaits || tracer.muted) {
      return;
    }
    Wait other = session.waits.of(Thread.currentThread(), null);
    if (other != null && other.isForPool()) {
      other.end(System.nanoTime(), false); // It began before the attach.
    } else if (other != null) {
      return;
    }
    poolWaits = true;
    open(borrowedFrom, poolOp, true);
  }

  @Nullable Object outerLock() {
    return outerLock;
  }

  @ForceInline
  void enterOuter(Object lock, int op) {
    outerOp = op;
    if (Op.acquires(op)) {
      outerLock = lock;
    }
  }

  /** Does what {@link #leaveOuter} would for a call that did not wait, or else returns false. */
  @ForceInline
  boolean leaveOuterIfItMetNoOne() {
    if (outerWaits || outerOp == 0) {
      return false;
    }
    outerOp = 0;
    outerLock = null;
    return true;
  }

  /** Returns how long the call waited. */
  long leaveOuter(Object lock, int op, boolean succeeded) {
    // A thread whose tracer was evicted meanwhile does not remember whether it waited.
    boolean mayHaveWaited = outerWaits || outerOp == 0 || Op.kind(op) == Op.RESUME;
    outerOp = 0;
    outerLock = null;
    outerWaits = false;
    return mayHaveWaited ? end(session, lock, succeeded) : 0;
  }

  /**
   * @param synchronizer null for a sign of waiting in lock code from outside the JDK
   * @param first whether a wait loop is beginning, so that no wait in it can be open yet
   */
  void keptOut(@Nullable Object synchronizer, int op, boolean first) {
    Object outer = outerLock;
    if (tracer.muted || poolWaits || (poolOp != 0 && Synchronizers.servesSemaphore(synchronizer))) {
      return;
    } else if (outer != null && !outerWaits) {
      outerWaits = true;
      open(outer, outerOp, true);
    } else if (outerOp == 0 && synchronizer != null) {
      if (first) {
        end(session, synchronizer, false); // One that began before the attach.
      }
      open(synchronizer, op, true);
    }
  }

  /** The thread has given up the lock of {@code part} to wait for a signal. */
  void awaitingSignal(Object part, int op) {
    if (outerOp != 0) {
      keptOut(null, 0, false); // A lock that is built on a condition waits like this.
    } else if (!tracer.muted && pool == null) {
      open(part, Op.withKind(op, Op.RESUME), false);
    }
  }

  /** Returns how long the calling thread has waited on {@code key}, or 0. */
  static long end(Session session, Object key, boolean acquired) {
    Wait wait = session.waits.of(Thread.currentThread(), key);
    return wait == null ? 0 : wait.end(System.nanoTime(), acquired);
  }

  @DontInline
  private void open(Object key, int op, boolean begins) {
    long now = begins ? System.nanoTime() : 0;
    Thread thread = Thread.currentThread();
    Wait known = session.waits.of(thread, key);
    if (known != null) {
      if (begins) {
        known.begin(now);
      }
      return;
    }
    tracer.muted = true;
    parkedInAgent = false;
    try {
      LockRecorder recorder = recorderOf(key, op, begins);
      if (recorder != null && !recorder.ignored) {
        recorder.hasSlowPath = true;
        Wait wait = new Wait(thread, recorder, key, op);
        if ((begins || recorder.hasStalled) && session.stackAllowance.take(recorder)) {
          wait.stack = new Throwable();
        }
        if (begins) {
          wait.begin(now);
        }
        session.add(wait);
        int wanted = recorder.ownerWantedOf;
        if (wanted != 0 && wanted == System.identityHashCode(Synchronizers.identityOf(key))) {
          recorder.ownerWantedOf = 0;
          recorder.findOwner(wanted);
        }
      }
    } finally {
      tracer.muted = false;
      if (parkedInAgent) {
        LockSupport.unpark(thread);
      }
    }
  }

  /** Null for a synchronizer that serves no lock, such as a latch's. */
  private @Nullable LockRecorder recorderOf(Object key, int op, boolean begins) {
    boolean isLock = (op & (Op.FOREIGN | Op.STAMPED | Op.POOL)) != 0;
    boolean isSemaphore = Synchronizers.servesSemaphore(key);
    LockState lock = Op.kind(op) == Op.RESUME ? tracer.served(key) : null;
    int access = isSemaphore ? 0 : op & Op.SHARED;
    if (lock == null && !isLock) {
      lock = session.lockOf(key, access != 0);
      access = lock == null ? access : 0; // A read lock is shared by its class.
    }
    if (lock == null) {
      if (!isLock && Op.kind(op) != Op.RESUME && !Synchronizers.servesLock(key)) {
        return null;
      }
      lock = session.locks.find(key);
    }
    boolean unnamed = lock == null || (lock.site == null && !lock.isPart);
    // An await is no contention yet, and a semaphore may be a signal for one use. They get a name
    // only within the budget for new locks.
    if ((!begins || isSemaphore)
        && unnamed
        && !AllocationRateLimit.take(AllocationRateLimit.LOCKS, 0)) {
      return null;
    }
    lock = lock != null ? lock : session.lockState(key);
    LockState whole = lock.isPart && lock.outer != null ? lock.outer : lock;
    Object object = whole.get();
    if (object == null) {
      return whole.recorder; // A condition can outlive its lock.
    }
    LockSite site = whole.site;
    if (site == null) {
      whole.site = site = session.host.waitedAt(object);
    }
    return isSemaphore && site.semaphores == LockSite.SIGNALS
        ? null
        : tracer.recorderOf(whole, object, access);
  }
}
