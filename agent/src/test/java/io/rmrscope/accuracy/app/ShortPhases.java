package io.rmrscope.accuracy.app;

import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;

/**
 * {@code ShortPhases ROUNDS OWN OTHER}: in each round, the thread that made a lock passes it OWN
 * times with empty holds, and then a new thread passes it OTHER times with longer ones.
 */
@SuppressWarnings("LockNotBeforeTry") // Nothing between the calls throws.
public final class ShortPhases {
  private static final long HOLD_NANOS = 3_000;

  private final Lock lock = new ReentrantLock();

  private ShortPhases() {}

  public static void main(String[] args) throws InterruptedException {
    ShortPhases phases = new ShortPhases();
    for (int round = Integer.parseInt(args[0]); round > 0; round--) {
      phases.pass(Integer.parseInt(args[1]), 0);
      Thread other = new Thread(() -> phases.pass(Integer.parseInt(args[2]), HOLD_NANOS));
      other.start();
      other.join();
    }
  }

  private void pass(int times, long holdNanos) {
    for (int i = 0; i < times; i++) {
      lock.lock();
      Time.spin(holdNanos);
      lock.unlock();
    }
  }
}
