package io.rmrscope.probe;

import jdk.internal.vm.annotation.DontInline;
import jdk.internal.vm.annotation.ForceInline;
import org.jspecify.annotations.Nullable;

/**
 * The calls woven around a lock's acquire and release methods, and into its constructors.
 *
 * <p>A woven method calls an entry probe, keeps the token that it returns, and hands the token to
 * {@link #returned} or {@link #threw}. Each common probe is an inlined test of the {@link
 * SamplingTables} in front of a slow path. No slow path throws, with one deliberate exception: see
 * {@link StackGuard}.
 *
 * <p>The clock is read as close to the lock's own code as can be, so that a wait or a hold has
 * little of the probes' time in it.
 */
public final class LockProbes {
  /** The token of a call that needs nothing at its exit. */
  static final int UNFOLLOWED = 0;

  /** The bit of a token which says that the thread's {@link PassageTracker} follows the call. */
  static final int FOLLOWED = 1;

  /** The bit of a token which says that {@link Contention} has it as the outermost call. */
  static final int OUTERMOST = 2;

  private LockProbes() {}

  @ForceInline
  public static int acquiring(Object lock, int op) {
    return SamplingTables.stopsAcquire(lock, op) ? enter(lock, op, 0) : UNFOLLOWED;
  }

  /** {@code stamp} is 0 where the method takes none. */
  @ForceInline
  public static int releasing(Object lock, int op, long stamp) {
    return SamplingTables.stopsRelease(lock, op) ? enter(lock, op, stamp) : UNFOLLOWED;
  }

  /** For a lock from outside the JDK, whose acquire may call other locks and wait anywhere. */
  @ForceInline
  public static int acquiringForeign(Object lock, int op) {
    ThreadTracer tracer = Session.recentTracer();
    if (tracer == null || tracer.muted || tracer.contention.isInOuterCall()) {
      return enterForeign(lock, op, 0);
    }
    boolean countdownRanOut = SamplingTables.stopsAcquire(lock, op);
    if (countdownRanOut) {
      return enterForeign(lock, op, 0);
    }
    tracer.contention.enterOuter(lock, op);
    return OUTERMOST;
  }

  /** Its slow path, and the only path of such a lock's other methods. */
  @DontInline
  public static int enterForeign(Object lock, int op, long stamp) {
    Session session = Session.current;
    if (session == null) {
      return UNFOLLOWED;
    }
    if (Op.kind(op) == Op.ACQUIRE) {
      StackGuard.require();
    }
    try {
      return session.tracer().enterForeign(lock, op, stamp);
    } catch (Throwable t) {
      session.fault(t);
      return UNFOLLOWED;
    }
  }

  /** The slow path, and the only path of the rarer kinds of method. */
  @DontInline
  public static int enter(Object lock, int op, long stamp) {
    Session session = Session.current;
    if (session == null) {
      Sampler.idle(op);
      return UNFOLLOWED;
    }
    if (Op.kind(op) == Op.ACQUIRE) {
      StackGuard.require();
    }
    try {
      long now = Op.releases(op) ? System.nanoTime() : 0;
      return session.tracer().enter(lock, op, stamp, now) ? FOLLOWED : UNFOLLOWED;
    } catch (Throwable t) {
      session.fault(t);
      return UNFOLLOWED;
    }
  }

  /** {@code result} is 0 where the method failed, else its stamp or any other number. */
  @ForceInline
  public static void returned(long result, Object lock, int op, int token) {
    if ((op & Op.OWNERLESS) != 0) {
      HolderProbes.returned(result, lock, op, token);
    }
    if ((op & (Op.PERMITS | Op.POOL)) != 0) {
      return;
    }
    boolean foreignAcquire = (op & Op.FOREIGN) != 0 && Op.kind(op) == Op.ACQUIRE;
    if (foreignAcquire && token == OUTERMOST) {
      ThreadTracer tracer = Session.recentTracer();
      if (tracer != null && tracer.contention.leaveOuterIfItMetNoOne()) {
        return;
      }
    }
    if (token != UNFOLLOWED || Op.kind(op) == Op.QUEUE || Op.kind(op) == Op.SUSPEND) {
      exit(result, lock, op, token);
    }
  }

  @DontInline
  public static void threw(Object lock, int op, int token) {
    returned(0, lock, op, token);
  }

  @DontInline
  private static void exit(long result, Object lock, int op, int token) {
    Session session = Session.current;
    if (session == null) {
      return;
    }
    try {
      boolean timed = (token & FOLLOWED) != 0 && !Op.releases(op);
      long now = timed ? System.nanoTime() : 0;
      if (Op.kind(op) != Op.QUEUE) {
        session.tracer().exit(lock, op, token, result, now);
        return;
      }
      // A synchronizer's loop returns 1 for success. A StampedLock's returns 1 for an interrupt.
      boolean acquired = result != 0 && (result == 1) != ((op & Op.STAMPED) != 0);
      long waited = Contention.end(session, lock, acquired);
      if (waited != 0 || (token & FOLLOWED) != 0) {
        session.tracer().dequeued(waited, token, acquired, now);
      }
    } catch (Throwable t) {
      session.fault(t);
    }
  }

  /** Lets the agent weave a superclass that was loaded before it was known to be lock code. */
  public static void constructing() {
    Session session = Session.current;
    if (session != null && session.weavingIsBehind) {
      try {
        session.tracer().catchUp();
      } catch (Throwable t) {
        session.fault(t);
      }
    }
  }

  /** A lock is being constructed. One of the JDK's has its synchronizer by now. */
  @ForceInline
  public static void made(Object lock, int site) {
    if (AllocationRateLimit.take(AllocationRateLimit.LOCKS, site)) {
      register(lock);
    }
  }

  @DontInline
  private static void register(Object lock) {
    Session session = Session.current;
    if (session != null) {
      try {
        long from = session.beginAllocating();
        ThreadTracer tracer = session.tracer();
        tracer.made(lock);
        tracer.endAllocating(from, lock);
      } catch (Throwable t) {
        session.fault(t);
      }
    }
  }

  /** {@code lock.newCondition()} is about to return {@code condition}. */
  public static void conditionMade(@Nullable Object condition, Object lock) {
    Session session = Session.current;
    if (session != null && condition != null) {
      try {
        long from = session.beginAllocating();
        ThreadTracer tracer = session.tracer();
        tracer.conditionMade(condition, lock);
        tracer.endAllocating(from, condition);
      } catch (Throwable t) {
        session.fault(t);
      }
    }
  }
}
