package io.rmrscope.probe;

import jdk.internal.vm.annotation.DontInline;
import org.jspecify.annotations.Nullable;

/**
 * In sampled mode, sorts one thread's acquires that reach the slow path: into samples, passages of
 * an open window, and those that only shared a cell with such a lock.
 */
final class AcquireSampler {
  private final Session session;
  private final Sampler sampler;
  private final ThreadTracer tracer;
  private final PassageTracker tracker;

  AcquireSampler(Session session, Sampler sampler, ThreadTracer tracer, PassageTracker tracker) {
    this.session = session;
    this.sampler = sampler;
    this.tracer = tracer;
    this.tracker = tracker;
  }

  /** Returns whether a section has begun. {@code lock} is null for an unknown lock. */
  @DontInline
  boolean acquire(@Nullable LockState lock, Object object, int op, long convertedStamp) {
    int lane = laneOf(object, op);
    int row = SamplingTables.row();
    if (SamplingTables.ROWS[row + lane] >= 0) {
      // A pinned cell has sent this acquire here, so no countdown has counted it yet.
      if (lock != null && (lock.isOpen() || convertedStamp != 0 || tracker.holds(lock, op))) {
        LockRecorder recorder = tracer.recorderOf(lock, object, op);
        boolean traced = lock.isOpen() && admit(lock, recorder);
        tracer.accesses.slowedBy(sampler.slowdown(lane, recorder));
        tracker.prepare(null, traced, traced);
        return tracker.beginAcquire(lock, recorder, object, op, convertedStamp);
      }
      lane = lock == null ? SamplingTables.laneOf(Sampler.UNKNOWN_LOCKS, op) : lane;
      if (--SamplingTables.ROWS[row + lane] >= 0) {
        return false;
      }
    }
    return sample(object, op, convertedStamp, lane);
  }

  /** Restarts a countdown that ran out on an acquire that does not count. */
  void skip(Object object, int op) {
    int lane = laneOf(object, op);
    if (SamplingTables.ROWS[SamplingTables.row() + lane] < 0) {
      sampler.charge(lane, sampler.countdowns.restart(lane, System.nanoTime()), null);
    }
  }

  @DontInline
  private boolean sample(Object object, int op, long convertedStamp, int lane) {
    Sample sample = sampler.countdowns.restart(lane, System.nanoTime());
    LockState lock = session.lockState(object);
    if (lock.isPart || (lock.site == null && Synchronizers.isHeldByCaller(object))) {
      // The second would have to walk the stack for a name while it holds the lock.
      sampler.charge(lane, sample, null);
      return false;
    }
    LockRecorder recorder = tracer.recorderOf(lock, object, op);
    sampler.sampled(lock, recorder, sample);
    if (recorder.ignored) {
      sampler.charge(lane, sample, null);
      return false;
    }
    boolean inWindow = (lock.isOpen() || lock.delegate) && admit(lock, recorder);
    boolean watched = inWindow || sampler.watchesSample(recorder);
    if (watched && !inWindow) {
      tracer.locate();
    }
    sampler.charge(lane, sample, inWindow ? null : recorder);
    tracer.accesses.slowedBy(sampler.slowdown(lane, recorder));
    tracker.prepare(sample, inWindow, watched);
    return tracker.beginAcquire(lock, recorder, object, op, convertedStamp);
  }

  private boolean admit(LockState lock, LockRecorder recorder) {
    boolean traced = sampler.admit(lock, recorder);
    if (traced) {
      tracer.locate();
    }
    return traced;
  }

  private static int laneOf(Object lock, int op) {
    return SamplingTables.laneOf(SamplingTables.laneOfHash(System.identityHashCode(lock)), op);
  }
}
