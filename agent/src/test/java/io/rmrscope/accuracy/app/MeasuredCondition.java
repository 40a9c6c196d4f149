package io.rmrscope.accuracy.app;

import io.rmrscope.accuracy.app.MeasuredLock.Attempt;
import java.util.ArrayDeque;
import java.util.Queue;
import java.util.concurrent.locks.Condition;

/**
 * A condition whose signalled threads are timed from the signal. Callers hold the lock, which
 * guards every field.
 */
final class MeasuredCondition {
  private final Condition condition;
  private final Truth truth;
  private final int capacity;

  /** In the order in which the condition wakes them. */
  private final Queue<Attempt> sleepers = new ArrayDeque<>();

  private boolean closed;

  MeasuredCondition(Access access, Truth truth, int capacity) {
    condition = ((Access.OfLock) access).lock().newCondition();
    this.truth = truth;
    this.capacity = capacity;
  }

  /** Ends the caller's passage and starts another, unless too many threads are asleep already. */
  @SuppressWarnings("WaitNotInLoop") // These locks never wake a thread for nothing.
  void await(Attempt attempt) {
    if (closed || sleepers.size() >= capacity) {
      return;
    }
    sleepers.add(attempt);
    long waitNanos = attempt.nanos();
    long holdNanos = System.nanoTime() - attempt.returnedAt;
    condition.awaitUninterruptibly();
    attempt.returnedAt = System.nanoTime();
    if (sleepers.contains(attempt)) {
      throw new AssertionError("woken out of turn");
    }
    truth.waited().add(attempt.nanos());
    truth.passage(waitNanos, attempt.metRival, holdNanos);
    attempt.metRival = true;
  }

  void signal() {
    Attempt first = sleepers.poll();
    if (first != null) {
      first.calledAt = System.nanoTime();
      condition.signal();
    }
  }

  void signalAll() {
    long now = System.nanoTime();
    sleepers.forEach(sleeper -> sleeper.calledAt = now);
    sleepers.clear();
    condition.signalAll();
  }

  /** Wakes every sleeper, and lets no more in. */
  void close() {
    closed = true;
    signalAll();
  }
}
