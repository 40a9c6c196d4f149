package io.rmrscope.probe;

import jdk.internal.vm.annotation.DontInline;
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

  Admission(Session session, Sampler sampler, Tracer tracer, Section section) {
    this.session = session;
    this.sampler = sampler;
    this.tracer = tracer;
    this.section = section;
  }

  /** Returns whether a section has begun. {@code lock} is null for an unknown lock. */
  @DontInline
  boolean acquire(@Nullable LockState lock, Object object, int op, long convertedStamp) {
    int lane = laneOf(object, op);
    int row = Gate.row();
    if (Gate.ROWS[row + lane] >= 0) {
      // It is the cell that has sent this acquire here, so the gate has not counted it.
      if (lock != null && (lock.isOpen() || convertedStamp != 0 || section.holds(lock, op))) {
        Account account = tracer.accountOf(lock, object, op);
        boolean traced = lock.isOpen() && admit(lock, account);
        tracer.accesses.slowedBy(sampler.slowdown(lane, account));
        section.prepare(null, traced, traced);
        return section.beginAcquire(lock, account, object, op, convertedStamp);
      }
      lane = lock == null ? Gate.laneOf(Sampler.CROWD, op) : lane;
      if (--Gate.ROWS[row + lane] >= 0) {
        return false;
      }
    }
    return sample(object, op, convertedStamp, lane);
  }

  /** Restarts a countdown that ran out on an acquire that does not count. */
  void skip(Object object, int op) {
    int lane = laneOf(object, op);
    if (Gate.ROWS[Gate.row() + lane] < 0) {
      sampler.charge(lane, sampler.countdowns.restart(lane, System.nanoTime()), null);
    }
  }

  @DontInline
  private boolean sample(Object object, int op, long convertedStamp, int lane) {
    Sample sample = sampler.countdowns.restart(lane, System.nanoTime());
    LockState lock = session.lockState(object);
    if (lock.isPart || (lock.origin == null && Synchronizers.isHeldByCaller(object))) {
      // The second would have to walk the stack for a name while it holds the lock.
      sampler.charge(lane, sample, null);
      return false;
    }
    Account account = tracer.accountOf(lock, object, op);
    sampler.sampled(lock, account, sample);
    if (account.ignored) {
      sampler.charge(lane, sample, null);
      return false;
    }
    boolean inWindow = (lock.isOpen() || lock.delegate) && admit(lock, account);
    boolean watched = inWindow || sampler.watchesSample(account);
    if (watched && !inWindow) {
      tracer.locate();
    }
    sampler.charge(lane, sample, inWindow ? null : account);
    tracer.accesses.slowedBy(sampler.slowdown(lane, account));
    section.prepare(sample, inWindow, watched);
    return section.beginAcquire(lock, account, object, op, convertedStamp);
  }

  private boolean admit(LockState lock, Account account) {
    boolean traced = sampler.admit(lock, account);
    if (traced) {
      tracer.locate();
    }
    return traced;
  }

  private static int laneOf(Object lock, int op) {
    return Gate.laneOf(Gate.laneOfHash(System.identityHashCode(lock)), op);
  }
}
