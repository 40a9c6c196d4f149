package io.rmrscope.bench;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Phaser;
import java.util.concurrent.atomic.LongAdder;

/** Threads that do nothing but enter one critical section, for a fixed time. */
final class Race {
  /** Longs on either side of the guarded ones, which keep them off the lines that others read. */
  private static final int PADDING = 16;

  private static final int COUNTER = PADDING;
  private static final int STATE = PADDING + 1;
  private static final int FEWEST_PASSAGES = 1000;
  private static final long PATIENCE_NANOS = 2_000_000_000;

  private final Subject lock;
  private final int steps;
  private final long[] guarded = new long[2 * PADDING + 2];
  private final LongAdder passages = new LongAdder();
  private volatile boolean over;

  private Race(Subject lock, int steps) {
    this.lock = lock;
    this.steps = steps;
    guarded[STATE] = 1;
  }

  /**
   * Returns the elapsed nanoseconds per critical section.
   *
   * @throws IllegalStateException if the lock let two threads in, or a thread failed
   */
  static double run(Subject lock, int threads, int steps, long millis) throws InterruptedException {
    Race race = new Race(lock, steps);
    Phaser gun = new Phaser(threads + 1);
    List<Thread> runners = new ArrayList<>();
    for (int i = 0; i < threads; i++) {
      int process = i;
      Thread runner =
          new Thread(
              () -> {
                gun.arriveAndAwaitAdvance();
                race.loop(process);
              },
              "process-" + i);
      runner.setDaemon(true);
      runner.start();
      runners.add(runner);
    }
    while (gun.getArrivedParties() < threads) {
      Thread.sleep(1);
    }
    long start = System.nanoTime();
    gun.arrive();
    Thread.sleep(millis);
    // A cold JVM can spend all of a short point in one passage. A stale counter only delays the
    // end.
    while (race.guarded[COUNTER] < FEWEST_PASSAGES
        && System.nanoTime() - start < PATIENCE_NANOS
        && runners.stream().allMatch(Thread::isAlive)) {
      Thread.sleep(10);
    }
    race.over = true;
    for (Thread runner : runners) {
      runner.join();
    }
    long elapsed = System.nanoTime() - start;
    long passages = race.passages.sum();
    if (race.guarded[COUNTER] != passages) {
      throw new IllegalStateException(
          "the counter is " + race.guarded[COUNTER] + " after " + passages + " critical sections");
    }
    return (double) elapsed / (double) passages;
  }

  private void loop(int process) {
    long mine = 0;
    do {
      pass(process);
      mine++;
    } while (!over);
    passages.add(mine);
  }

  private void pass(int process) {
    lock.take(process);
    guarded[COUNTER]++;
    if (steps > 0) {
      // Each step needs the last, and the result is stored, so the compiler can drop none.
      long x = guarded[STATE];
      for (int i = 0; i < steps; i++) {
        x ^= x << 7;
        x ^= x >>> 9;
      }
      guarded[STATE] = x;
    }
    lock.give(process);
  }
}
