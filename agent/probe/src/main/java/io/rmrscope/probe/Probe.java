package io.rmrscope.probe;

import jdk.internal.vm.annotation.DontInline;
import jdk.internal.vm.annotation.ForceInline;
import org.jspecify.annotations.Nullable;

/**
 * The calls woven around a lock's acquire and release methods, and into its constructors.
 *
 * <p>A woven method calls an entry probe, keeps the token that it returns, and hands the token to
 * {@link #returned} or {@link #threw}. Each probe is an inlined test of the {@link Gate} in front
 * of a slow path. No slow path throws, with one deliberate exception: see {@link Headroom}.
 */
public final class Probe {
  private Probe() {}

  @ForceInline
  public static int acquiring(Object lock, int op) {
    int cell = Gate.cellOf(lock);
    int row = Gate.row();
    if (!Gate.isPinned(cell)
        && !((op & Op.LIBRARY) != 0 && Gate.mayBeTraced())
        && --Gate.ROWS[row + Gate.laneOf(cell)] >= 0) {
      return Gate.token(row);
    }
    return enter(lock, op, 0);
  }

  /** {@code stamp} is 0 where the method takes none. */
  @ForceInline
  public static int releasing(Object lock, int op, long stamp) {
    if (!Gate.isPinned(Gate.cellOf(lock))) {
      return (op & Op.LIBRARY) != 0 ? Gate.token(Gate.row()) : Gate.IDLE;
    }
    return enter(lock, op, stamp);
  }

  /** For the rarer kinds of method, which have no fast path. */
  @DontInline
  public static int enter(Object lock, int op, long stamp) {
    int token = Gate.token(Gate.row());
    Session session = Session.current;
    if (session == null) {
      Sampler.idle();
      return token;
    }
    if (Op.kind(op) == Op.ACQUIRE) {
      Headroom.require();
    }
    try {
      return session.tracer().enter(lock, op, stamp) ? Gate.FRAMED : token;
    } catch (Throwable t) {
      session.fault(t);
      return token;
    }
  }

  /** For the wait loop of a JDK synchronizer. Only a condition's waiter brings its own node. */
  public static int queueing(Object synchronizer, @Nullable Object node) {
    int token = node == null ? Gate.IDLE : enter(synchronizer, Op.RESUME, 0);
    waiting(true);
    return token;
  }

  /** {@code result} is 0 where the method failed, else its stamp or any other number. */
  @ForceInline
  public static void returned(long result, Object lock, int op, int token) {
    boolean mayHaveWaited =
        (op & Op.LIBRARY) != 0
            || Op.kind(op) == Op.ACQUIRE
            || (Op.kind(op) == Op.RESUME && token != Gate.IDLE);
    if (mayHaveWaited ? !Gate.isCurrent(token) : token == Gate.FRAMED) {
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
    if (session != null) {
      try {
        if (token == Gate.FRAMED) {
          session.tracer().exit(op, result);
        } else {
          session.tracer().exitUntraced(lock, op, token);
        }
      } catch (Throwable t) {
        session.fault(t);
      }
    }
  }

  /**
   * Notes that the caller is about to wait, so that a long wait is timed even when untraced.
   *
   * @param first whether this is known to be the first wait of the acquire
   */
  @DontInline
  public static void waiting(boolean first) {
    Session session = Session.current;
    if (session != null && session.sampler != null) {
      try {
        session.tracer().waiting(first);
      } catch (Throwable t) {
        session.fault(t);
      }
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

  /** A lock's constructor has begun. */
  @ForceInline
  public static void made(Object lock, int site) {
    if (Allowance.take(Allowance.LOCKS, site)) {
      register(lock);
    }
  }

  @DontInline
  private static void register(Object lock) {
    Session session = Session.current;
    if (session != null) {
      try {
        session.tracer().made(lock);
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
        session.tracer().conditionMade(condition, lock);
      } catch (Throwable t) {
        session.fault(t);
      }
    }
  }
}
