package io.rmrscope.locks;

import static java.util.concurrent.TimeUnit.NANOSECONDS;

import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.Lock;

/**
 * Drives a condition for the explorer. The processes enter in rotation, so one lost signal stops
 * them all. An odd process first waits with a timeout, which races with the signal.
 */
// A run's lock is thrown away if it fails, and the loop around the timed wait comes after it.
@SuppressWarnings({"LockNotBeforeTry", "WaitNotInLoop"})
final class SignalledTurns implements Mutex {
  private static final long PATIENCE_NANOS = 200;

  private final Lock lock;
  private final Condition turned;
  private final int processes;
  private int turn;

  SignalledTurns(Lock lock, int processes) {
    this.lock = lock;
    this.turned = lock.newCondition();
    this.processes = processes;
  }

  @Override
  public void enter(int p) {
    lock.lock();
    if (turn != p && p % 2 == 1) {
      awaitBriefly();
    }
    while (turn != p) {
      turned.awaitUninterruptibly();
    }
  }

  @Override
  public void exit(int p) {
    turn = (turn + 1) % processes;
    turned.signalAll();
    lock.unlock();
  }

  private void awaitBriefly() {
    try {
      turned.await(PATIENCE_NANOS, NANOSECONDS);
    } catch (InterruptedException e) {
      throw new AssertionError(e);
    }
  }
}
