package io.rmrscope.probe;

import jdk.internal.vm.annotation.DontInline;
import org.jspecify.annotations.Nullable;

/**
 * The calls woven into the slow paths of locks, where a thread is kept out, sleeps or is woken. An
 * acquire that meets no one reaches none of them. None throws, but for {@link StackGuard} as a wait
 * loop begins.
 */
public final class WaitProbes {
  /** The bit of a token which says that the loop may get the lock without being kept out. */
  private static final int UNDECIDED = 4;

  private WaitProbes() {}

  /**
   * The wait loop of a JDK synchronizer begins. Only a condition's waiter brings its own {@code
   * node}. Returns the token for {@link #blocked} and {@link LockProbes#returned}.
   */
  @DontInline
  public static int queueing(Object synchronizer, @Nullable Object node, boolean shared) {
    if (node == null) {
      StackGuard.require();
      keptOut(synchronizer, shared ? Op.ACQUIRE | Op.SHARED : Op.ACQUIRE, true);
      return LockProbes.UNFOLLOWED;
    }
    int token = LockProbes.enter(synchronizer, Op.RESUME, 0);
    parked();
    return token | UNDECIDED;
  }

  /** The same for a {@code StampedLock}, where readers also come when they only lose a CAS. */
  @DontInline
  public static int queueingStamped(Object lock, int op) {
    if ((op & Op.SHARED) != 0 && !Synchronizers.isWriteLocked(lock)) {
      return UNDECIDED;
    }
    keptOut(lock, Op.withKind(op, Op.ACQUIRE), true);
    return LockProbes.UNFOLLOWED;
  }

  /** Such a loop is about to park. */
  public static void blocked(Object synchronizer, int op, int token) {
    if ((token & UNDECIDED) != 0) {
      int kind = (op & Op.STAMPED) != 0 ? Op.ACQUIRE : Op.RESUME;
      keptOut(synchronizer, Op.withKind(op, kind), false);
    }
  }

  /** Lock code from outside the JDK is about to spin, yield or sleep. */
  public static void waiting() {
    keptOut(null, 0, false);
  }

  @DontInline
  private static void keptOut(@Nullable Object synchronizer, int op, boolean first) {
    Session session = Session.current;
    if (session != null) {
      try {
        session.tracer().contention.keptOut(synchronizer, op, first);
      } catch (Throwable t) {
        session.fault(t);
      }
    }
  }

  /** Comes just before a park. */
  @DontInline
  public static void parking() {
    Session session = Session.current;
    if (session != null) {
      try {
        session.tracer().parking();
      } catch (Throwable t) {
        session.fault(t);
      }
    }
  }

  /** Comes just after a park. */
  @DontInline
  public static void parked() {
    Session session = Session.current;
    if (session != null) {
      try {
        session.tracer().parked();
      } catch (Throwable t) {
        session.fault(t);
      }
    }
  }

  /** A JDK condition is about to move {@code node} to its lock's queue. */
  @DontInline
  public static void signalling(@Nullable Object node) {
    Session session = Session.current;
    if (session != null && node != null) {
      try {
        signal(session, Synchronizers.waiterOf(node));
      } catch (Throwable t) {
        session.fault(t);
      }
    }
  }

  /** The library's condition is about to unpark {@code thread}, which is its signal. */
  @DontInline
  public static void signallingThread(@Nullable Thread thread) {
    Session session = Session.current;
    if (session != null) {
      try {
        signal(session, thread);
      } catch (Throwable t) {
        session.fault(t);
      }
    }
  }

  private static void signal(Session session, @Nullable Thread thread) {
    Wait wait = thread == null ? null : session.waits.of(thread, null);
    if (wait != null) {
      wait.begin(System.nanoTime());
    }
  }

  /** Lock code is about to unpark {@code thread}. */
  @DontInline
  public static void waking(@Nullable Thread thread) {
    Session session = Session.current;
    if (session != null && thread != null) {
      try {
        Wait wait = session.waits.of(thread, null);
        if (wait != null) {
          wait.wake(System.nanoTime());
          // A waiter that gives up wakes the next one too.
          if (!wait.sawRelease && session.waits.of(Thread.currentThread(), wait.key) == null) {
            wait.sawRelease = true;
          }
        }
      } catch (Throwable t) {
        session.fault(t);
      }
    }
  }
}
