package io.rmrscope.accuracy.app;

import java.util.concurrent.locks.LockSupport;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.IntConsumer;

/**
 * Takes one lock through the steps that its arguments name. Hand-offs force who takes it when, so
 * two runs make the same passages. Each step's holds are at least five times the last one's.
 */
@SuppressWarnings("LockNotBeforeTry") // Nothing between the calls throws.
public final class Phased {
  public enum Step {
    /** The thread that made the lock, alone. It has the median. */
    FAST(60_000, 2_000),
    /** Another thread, alone, with rests: remote in dsm, but not in cc. */
    BURSTS(20_000, 10_000),
    /** Two others in strict turns that never meet: remote in both models. */
    TURNS(3_000, 50_000),
    /** Two others, of which each holds until the other has queued. It has the 99th percentile. */
    QUEUED(1_600, 400_000),
    IDLE(0, 0);

    public final int passages;
    public final long holdNanos;

    Step(int passages, long holdNanos) {
      this.passages = passages;
      this.holdNanos = holdNanos;
    }
  }

  private static final int BURSTS = 10;
  private static final long REST_NANOS = 25_000_000;
  private static final long IDLE_NANOS = 300_000_000;

  private final ReentrantLock lock = new ReentrantLock();

  /** The number of the next passage in a step of two threads. They write it in turns. */
  private volatile int turn;

  private Phased() {}

  public static void main(String[] args) throws InterruptedException {
    Phased phased = new Phased();
    for (String step : args) {
      phased.run(Step.valueOf(step));
    }
  }

  private void run(Step step) throws InterruptedException {
    switch (step) {
      case FAST -> pass(step, step.passages);
      case BURSTS -> onNewThreads(new Thread[1], me -> bursts(step));
      case TURNS, QUEUED -> {
        turn = 0;
        Thread[] pair = new Thread[2];
        onNewThreads(pair, me -> alternate(step, me, pair[1 - me]));
      }
      case IDLE -> Time.sleep(IDLE_NANOS);
    }
  }

  private static void onNewThreads(Thread[] threads, IntConsumer task) throws InterruptedException {
    for (int i = 0; i < threads.length; i++) {
      int me = i;
      threads[i] = new Thread(() -> task.accept(me));
    }
    for (Thread thread : threads) {
      thread.start();
    }
    for (Thread thread : threads) {
      thread.join();
    }
  }

  private void pass(Step step, int times) {
    for (int i = 0; i < times; i++) {
      lock.lock();
      Time.spin(step.holdNanos);
      lock.unlock();
    }
  }

  private void bursts(Step step) {
    for (int i = 0; i < BURSTS; i++) {
      pass(step, step.passages / BURSTS);
      Time.sleep(REST_NANOS);
    }
  }

  private void alternate(Step step, int first, Thread other) {
    for (int mine = first; mine < step.passages; mine += 2) {
      while (turn != mine) {
        LockSupport.park();
      }
      if (step == Step.TURNS) {
        pass(step, 1);
        handOver(mine, other);
      } else {
        lock.lock();
        handOver(mine, other);
        while (mine + 1 < step.passages && !lock.hasQueuedThreads()) {
          LockSupport.parkNanos(10_000);
        }
        Time.sleep(step.holdNanos);
        lock.unlock();
      }
    }
  }

  private void handOver(int mine, Thread other) {
    turn = mine + 1;
    LockSupport.unpark(other);
  }
}
