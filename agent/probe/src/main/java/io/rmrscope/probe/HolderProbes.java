package io.rmrscope.probe;

import jdk.internal.vm.annotation.DontInline;
import jdk.internal.vm.annotation.ForceInline;
import org.jspecify.annotations.Nullable;

/**
 * The calls that let the watcher find the holders of a lock with no owner field, and the waits for
 * a pool. None throws.
 */
public final class HolderProbes {
  /** Set once the class of a pool is woven, so that other programs' parks look nothing up. */
  public static volatile boolean hasPools;

  private HolderProbes() {}

  /** The exit of a method that is {@link Op#OWNERLESS}. {@code result} is 0 for a failure. */
  @ForceInline
  static void returned(long result, Object lock, int op, int token) {
    boolean outermost = (op & Op.FOREIGN) == 0 || (token & LockProbes.OUTERMOST) != 0;
    boolean plain = outermost && (op & Op.POOL) == 0 && Op.kind(op) != Op.CONVERT;
    ThreadTracer tracer = plain && result != 0 ? Session.recentTracer() : null;
    if (tracer == null
        || ((op & Op.FOREIGN) == 0 && tracer.contention.isInsideAnother())
        || !tracer.lastHolding.repeats(lock, op, permitsOf(result, op))) {
      note(result, lock, op, token);
    }
  }

  @ForceInline
  private static int permitsOf(long result, int op) {
    return (op & Op.PERMITS) != 0 ? (int) result - 1 : 1;
  }

  @DontInline
  private static void note(long result, Object lock, int op, int token) {
    Session session = Session.current;
    boolean notesCall = (op & (Op.FOREIGN | Op.POOL)) != 0;
    if (session == null || (notesCall && (token & LockProbes.OUTERMOST) == 0)) {
      return;
    }
    try {
      ThreadTracer tracer = session.tracer();
      if ((op & Op.POOL) != 0) {
        tracer.contention.leavePool(lock, result != 0);
      }
      if (tracer.muted || (!notesCall && tracer.contention.isInsideAnother())) {
        return;
      }
      int permits = result == 0 ? -1 : permitsOf(result, op);
      if (Op.acquires(op)) {
        tracer
            .holdings()
            .acquired(lock, op, (op & Op.NO_RETURN) != 0 ? Math.min(0, permits) : permits);
      } else if (permits > 0) {
        tracer.holdings().released(lock, op, permits);
      }
    } catch (Throwable t) {
      session.fault(t);
    }
  }

  /** A pool's method begins. Returns its token. */
  public static int enteringPool(Object pool, int op) {
    Session session = Session.current;
    if (session == null) {
      return LockProbes.UNFOLLOWED;
    }
    if (Op.acquires(op)) {
      StackGuard.require();
    }
    try {
      return session.tracer().contention.enterPool(pool, op)
          ? LockProbes.OUTERMOST
          : LockProbes.UNFOLLOWED;
    } catch (Throwable t) {
      session.fault(t);
      return LockProbes.UNFOLLOWED;
    }
  }

  /** The result of a method that returns what it borrowed: null is a failure. */
  public static long resultOf(@Nullable Object borrowed) {
    return borrowed == null ? 0 : 1;
  }

  /** Any thread is about to park, or a pool's code is about to call {@code Object.wait}. */
  public static void sleeping() {
    Session session = Session.current;
    if (session != null && hasPools) {
      try {
        ThreadTracer tracer = session.existingTracer();
        if (tracer != null) {
          tracer.contention.sleeping();
        }
      } catch (Throwable t) {
        session.fault(t);
      }
    }
  }
}
