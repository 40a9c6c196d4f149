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
    return idiom == Idiom.TRY_FIRST ? tryFirst(side, attempt) : plain(side, attempt);
  }

  void release(Attempt attempt) {
    Side side = attempt.reads ? shared : exclusive;
    long releasedAt = System.nanoTime();
    side.access.release(attempt.stamp);
    if (idiom == Idiom.PLAIN) {
      side.left.incrementAndGet();
    }
    side.truth.passage(
        attempt.returnedAt - attempt.calledAt, attempt.metRival, releasedAt - attempt.returnedAt);
  }

  private static boolean tryFirst(Side side, Attempt attempt) {
    attempt.metRival = false;
    try {
      if (call(side, attempt, Call.TRY)) {
        return true;
      }
    } catch (InterruptedException beforeAnyAttempt) {
      return false;
    }
    attempt.metRival = true;
    boolean granted = callOrGiveUp(side, attempt);
    side.truth.waited().add(attempt.returnedAt - attempt.calledAt);
    return granted;
  }

  /** Only a rival can keep a thread out: a writer, or for a writer anyone. */
  private boolean plain(Side side, Attempt attempt) {
    boolean writes = !attempt.reads;
    int self = writes ? 1 : 0;
    long left = exclusive.left.get() + (writes ? shared.left.get() : 0);
    side.arrived.incrementAndGet();
    attempt.metRival = arrived(writes) - self > left;
    boolean granted = callOrGiveUp(side, attempt);
    if (attempt.metRival) {
      side.truth.waited().add(attempt.returnedAt - attempt.calledAt);
    } else if (arrived(writes) - self > left) {
      side.truth.doubtful().add(attempt.returnedAt - attempt.calledAt);
    }
    if (!granted) {
      side.left.incrementAndGet();
    }
    return granted;
  }

  private long arrived(boolean readersToo) {
    return exclusive.arrived.get() + (readersToo ? shared.arrived.get() : 0);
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
