package io.rmrscope.probe;

import org.jspecify.annotations.Nullable;

/**
 * In sampled mode, sorts one thread's acquires that reach the slow path: into samples, passages of
 * an open window, and those that only shared a cell with such a lock.
 */
final class Admission {
  private final Session session;
  private final Sampler sampler;
  private final Tracer tracer;
  private final Section section;

  /** Windows in which this thread is known to have left any acquire that began untraced. */
  private final int[] joinedWindows = new int[8];

  Admission(Session session, Sampler sampler, Tracer tracer, Section section) {
    this.session = session;
    this.sampler = sampler;
    this.tracer = tracer;
    this.section = section;
  }

  /** Returns whether a section has begun. {@code lock} is null for an unknown lock. */
  boolean acquire(@Nullable LockState lock, Object object, int op, long convertedStamp) {
    int lane = laneOf(object);
    int row = Gate.row();
    int weight;
    if (Gate.ROWS[row + lane] < 0) {
      weight = sampler.countdowns.restart(row, lane);
    } else if (lock != null && (lock.isOpen() || convertedStamp != 0 || section.holds(lock, op))) {
      Account account = tracer.accountOf(lock, object, op);
      if (!account.flat && Op.kind(op) == Op.ACQUIRE && !joins(lock)) {
        return false;
      }
      boolean traced = lock.isOpen() && sampler.admit(lock, account);
      if (traced) {
        tracer.locate();
      }
      return section.beginAcquire(lock, account, object, op, convertedStamp, 1, traced);
    } else {
      lane = lock == null ? Sampler.CROWD : lane;
      weight = sampler.countdowns.arrive(row, lane);
    }
    return weight > 0 && sample(object, op, convertedStamp, lane, weight);
  }

  /** Restarts a countdown that ran out on an acquire that does not count. */
  void skip(Object object) {
    int lane = laneOf(object);
    if (Gate.ROWS[Gate.row() + lane] < 0) {
      sampler.countdowns.restart(Gate.row(), lane);
    }
  }

  private boolean sample(Object object, int op, long convertedStamp, int lane, int weight) {
    long start = System.nanoTime();
    LockState lock = session.lockState(object);
    Account account = tracer.accountOf(lock, object, op);
    boolean counts =
        !account.ignored && (Op.kind(op) == Op.RESUME || !lock.isNested(account, session.host));
    boolean traced = false;
    if (counts || account.ignored || account.flat) {
      sampler.sampled(lock, account);
    }
    if (counts && (lock.isOpen() || lock.delegate)) {
      traced = sampler.admit(lock, account);
      tracer.locate();
    }
    sampler.countdowns.charge(lane, System.nanoTime() - start);
    return counts
        && section.beginAcquire(lock, account, object, op, convertedStamp, weight, traced);
  }

  /** False while this thread is inside an acquire that began before the lock's window opened. */
  private boolean joins(LockState lock) {
    int slot = lock.hash & (joinedWindows.length - 1);
    if (lock.window != 0 && joinedWindows[slot] != lock.window) {
      if (session.host.isNested()) {
        return false;
      }
      joinedWindows[slot] = lock.window;
    }
    return true;
  }

  private static int laneOf(Object lock) {
    return Gate.laneOf(Gate.cell(System.identityHashCode(lock)));
  }
}
