package io.rmrscope.accuracy.app;

import io.rmrscope.accuracy.app.Access.Call;
import io.rmrscope.accuracy.app.MeasuredLock.Attempt;
import io.rmrscope.accuracy.app.Plan.Idiom;
import io.rmrscope.accuracy.app.Plan.Use;
import io.rmrscope.locks.Locks;
import java.util.List;
import java.util.concurrent.locks.ReentrantLock;
import java.util.concurrent.locks.ReentrantReadWriteLock;
import java.util.concurrent.locks.StampedLock;

/**
 * Runs the measuring code on locks that are not scored. Otherwise threads would queue for its
 * classes to load while their clocks run, and take that for waiting.
 */
final class WarmUp {
  private static final int PASSAGES = 400;

  private WarmUp() {}

  static void run(String algorithm) {
    ReentrantReadWriteLock readWrite = new ReentrantReadWriteLock();
    StampedLock stamped = new StampedLock();
    for (Access access :
        List.of(
            new Access.OfLock(new ReentrantLock(), true),
            new Access.OfLock(new ReentrantLock(true), false),
            new Access.OfLock(new WrapperLock(), true),
            new Access.OfLock(Locks.create(algorithm, 1), true),
            new Access.OfLock(readWrite.readLock(), false),
            new Access.OfLock(readWrite.writeLock(), true),
            new Access.OfStamps(stamped, true),
            new Access.OfStamps(stamped, false))) {
      for (Idiom idiom : Idiom.values()) {
        Truth ignored = Truth.empty(new Use(LockKind.UNFAIR, idiom, 0, false), false);
        pass(new MeasuredLock(access, ignored, access, ignored));
      }
    }
  }

  private static void pass(MeasuredLock lock) {
    List<Call> calls = List.of(Call.values());
    Attempt attempt = new Attempt();
    for (int i = 0; i < PASSAGES; i++) {
      attempt.call = calls.get(i % calls.size());
      if (lock.acquire(attempt)) {
        Time.spin(1);
        lock.release(attempt);
      }
    }
  }
}
