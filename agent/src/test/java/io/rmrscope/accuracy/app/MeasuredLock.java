package io.rmrscope.accuracy.app;

import io.rmrscope.accuracy.app.Access.Call;
import io.rmrscope.accuracy.app.Plan.Idiom;
import java.util.concurrent.atomic.AtomicLong;

/** Takes one lock, and measures each wait and hold with its own clock. */
final class MeasuredLock {
  private final Idiom idiom;
  private final Side exclusive;
  private final Side shared;

  /** A thread is at the lock from before its acquire until after its release or failure. */
  private record Side(Access access, Truth truth, AtomicLong arrived, AtomicLong left) {
    Side(Access access, Truth truth) {
      this(access, truth, new AtomicLong(), new AtomicLong());
    }
  }

  /** One thread's attempt at a passage. Each thread reuses one. */
  static final class Attempt {
    boolean reads;
    Call call = Call.UNTIMED;
    long timeoutNanos;

    long calledAt;
    long returnedAt;
    boolean metRival;
    private long stamp;

    /** How long the last call took. */
    long nanos() {
      return returnedAt - calledAt;
    }
  }

  MeasuredLock(Access write, Truth writeTruth, Access read, Truth readTruth) {
    idiom = writeTruth.idiom();
    exclusive = new Side(write, writeTruth);
    shared = new Side(read, readTruth);
  }

  Access exclusiveAccess() {
    return exclusive.access;
  }

  boolean acquire(Attempt attempt) {
    Side side = attempt.reads ? shared : exclusive;
    long gone = exclusive.left.get() + (attempt.reads ? 0 : shared.left.get());
    side.arrived.incrementAndGet();
    boolean granted =
        idiom == Idiom.TRY_FIRST ? tryFirst(side, attempt, gone) : plain(side, attempt, gone);
    if (!granted) {
      side.left.incrementAndGet();
    }
    return granted;
  }

  void release(Attempt attempt) {
    Side side = attempt.reads ? shared : exclusive;
    long holdNanos = System.nanoTime() - attempt.returnedAt;
    side.access.release(attempt.stamp);
    side.left.incrementAndGet();
    side.truth.passage(attempt.nanos(), attempt.metRival, holdNanos);
  }

  private boolean tryFirst(Side side, Attempt attempt, long gone) {
    try {
      attempt.metRival = !call(side, attempt, Call.TRY);
    } catch (InterruptedException beforeAnyAttempt) {
      return false;
    }
    // The library's tryLock waits for a thread that is still on its way out.
    if (side.truth.kind() == LockKind.LIBRARY && hadRival(attempt, gone)) {
      side.truth.doubtful().add(attempt.nanos());
    }
    if (!attempt.metRival) {
      return true;
    }
    boolean granted = callOrGiveUp(side, attempt);
    side.truth.waited().add(attempt.nanos());
    return granted;
  }

  private boolean plain(Side side, Attempt attempt, long gone) {
    attempt.metRival = hadRival(attempt, gone);
    boolean granted = callOrGiveUp(side, attempt);
    if (attempt.metRival) {
      side.truth.waited().add(attempt.nanos());
    } else if (hadRival(attempt, gone)) {
      side.truth.doubtful().add(attempt.nanos());
    }
    return granted;
  }

  /**
   * Whether a thread that can keep this one out has been at the lock since this one arrived: a
   * writer, or for a writer anyone.
   *
   * @param gone how many of those had left by then
   */
  private boolean hadRival(Attempt attempt, long gone) {
    long writers = exclusive.arrived.get();
    return (attempt.reads ? writers : writers - 1 + shared.arrived.get()) > gone;
  }

  private static boolean callOrGiveUp(Side side, Attempt attempt) {
    try {
      return call(side, attempt, attempt.call);
    } catch (InterruptedException gaveUp) {
      return false;
    }
  }

  private static boolean call(Side side, Attempt attempt, Call call) throws InterruptedException {
    attempt.calledAt = System.nanoTime();
    try {
      attempt.stamp = side.access.acquire(call, attempt.timeoutNanos);
    } finally {
      attempt.returnedAt = System.nanoTime();
    }
    return attempt.stamp != Access.REFUSED;
  }
}
