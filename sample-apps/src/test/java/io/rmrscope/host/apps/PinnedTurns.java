package io.rmrscope.host.apps;

import io.rmrscope.locks.Locks;
import io.rmrscope.locks.Mutex;
import io.rmrscope.samples.Threads;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.Phaser;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;

/**
 * Pinned threads share locks, on a machine with CPUs 0 and 1 in one node, and 2 and 3 in another.
 */
public final class PinnedTurns {
  public static final int TURNS = 50;

  private final Lock within = new ReentrantLock();
  private final Lock across = new ReentrantLock();
  private final Lock migrating = new ReentrantLock();
  private final Phaser step = new Phaser(2);

  public static void main(String[] args) throws Exception {
    PinnedTurns app = new PinnedTurns();
    Threads.together(2, app::pair);
    if (args[0].equals("all")) {
      crowd(Locks.mutex("mcs", 4));
      crowd(Locks.mutex("cohort", 4));
    }
  }

  /** Thread 0 stays on CPU 0. Thread 1 starts beside it, and moves to the other node. */
  private long pair(int thread) throws Exception {
    pin(thread);
    takeTurns(thread, within);
    takeTurns(thread, migrating);
    pin(2 * thread);
    takeTurns(thread, migrating);
    takeTurns(thread, across);
    return 0;
  }

  @SuppressWarnings("LockNotBeforeTry") // There is nothing between the two that could throw.
  private void takeTurns(int thread, Lock lock) {
    for (int turn = 0; turn < 2 * TURNS; turn++) {
      step.arriveAndAwaitAdvance();
      if (turn % 2 == thread) {
        lock.lock();
        lock.unlock();
      }
    }
  }

  /** The hold is long enough for the other three to queue. */
  private static void crowd(Mutex mutex) throws Exception {
    Phaser pinned = new Phaser(4);
    Threads.together(
        4,
        p -> {
          pin(p);
          pinned.arriveAndAwaitAdvance();
          for (int i = 0; i < TURNS; i++) {
            mutex.enter(p);
            Thread.sleep(2);
            mutex.exit(p);
          }
          return 0;
        });
  }

  /** The pause outlasts the time for which a thread's CPU may be remembered. */
  private static void pin(int cpu) throws IOException, InterruptedException {
    String tid = Files.readSymbolicLink(Path.of("/proc/thread-self")).getFileName().toString();
    String mask = Integer.toHexString(1 << cpu);
    if (new ProcessBuilder("taskset", "-p", mask, tid).start().waitFor() != 0) {
      throw new IOException("could not pin a thread to CPU " + cpu);
    }
    Thread.sleep(200);
  }
}
