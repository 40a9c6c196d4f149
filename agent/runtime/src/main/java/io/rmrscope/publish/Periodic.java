package io.rmrscope.publish;

import io.rmrscope.log.Log;
import io.rmrscope.threads.AgentThreads;
import io.rmrscope.threads.Heap;
import java.io.IOException;
import java.nio.file.FileSystemException;
import java.time.Duration;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * Repeats a task on a thread of its own. A run of failures is logged once. It skips its turns while
 * the heap is short, but for those that are asked for.
 */
final class Periodic {
  /** Work that may fail this time and succeed the next. */
  interface Task {
    void run() throws IOException;
  }

  private final String purpose;
  private final String outOfMemory;
  private final long intervalNanos;
  private final Task task;
  private final Thread thread;
  private volatile boolean stopping;
  private volatile boolean asked;
  private volatile @Nullable String failure;
  private boolean failing;

  /** The next pause. Only the thread itself uses it. */
  private long pauseNanos;

  private boolean lastRun;

  /** {@code purpose} completes "cannot ...". */
  Periodic(String name, String purpose, Duration interval, Task task) {
    this.purpose = purpose;
    this.outOfMemory = "cannot " + purpose + ": out of memory";
    this.intervalNanos = TimeUnit.NANOSECONDS.convert(interval);
    this.pauseNanos = intervalNanos;
    this.task = task;
    this.thread = AgentThreads.create(name, this::repeat);
  }

  /** Says, before the start, that the user has been told of the present run of failures. */
  void knownToFail() {
    failing = true;
  }

  Periodic start() {
    thread.start();
    return this;
  }

  /** For the task: has the next run come after this pause, in place of the interval. */
  void pauseNext(long nanos) {
    pauseNanos = nanos;
  }

  /** For the task: whether this run is the one that {@link #finish} asked for. */
  boolean isLastRun() {
    return lastRun;
  }

  /** Asks for a run now, and returns at once. */
  void runNow() {
    asked = true;
    LockSupport.unpark(thread);
  }

  /** Asks for one last run, which begins after this call, and returns at once. */
  void finish() {
    stopping = true;
    LockSupport.unpark(thread);
  }

  /** Waits a bounded time for the last run, and returns whether it is over. */
  boolean await(Duration patience) {
    return AgentThreads.join(thread, patience);
  }

  /** Why the latest run failed, as a whole message, or null if it did not. */
  @Nullable String failure() {
    return failure;
  }

  private void repeat() {
    while (!stopping) {
      try {
        pause();
        boolean urgent = asked;
        asked = false;
        if (!stopping && (urgent || !Heap.standAside())) {
          runOnce();
        }
      } catch (RuntimeException | Error e) {
        boolean unused = Heap.ranOut(e); // There was no room even to say what went wrong.
      }
    }
    lastRun = true;
    // Other threads may be letting go of their memory as the JVM exits, so try twice.
    boolean starved = runOnce();
    if (starved && runOnce()) {
      Log.get().warn("{}", outOfMemory);
    }
  }

  private void pause() {
    long start = System.nanoTime();
    long nanos = pauseNanos;
    pauseNanos = intervalNanos;
    for (long left = nanos;
        left > 0 && !stopping && !asked;
        left = nanos - (System.nanoTime() - start)) {
      LockSupport.parkNanos(left);
      Thread.interrupted(); // Or parking would return at once.
    }
  }

  /** Returns whether the task failed for want of memory. */
  private boolean runOnce() {
    try {
      task.run();
      failure = null;
      failing = false;
      return false;
    } catch (IOException | RuntimeException | Error e) {
      if (Heap.ranOut(e)) {
        failure = outOfMemory;
        return true;
      }
      failure =
          "cannot " + purpose + ": " + (e instanceof FileSystemException ? e.getMessage() : e);
      if (!failing) {
        Log.get().warn("{}", failure);
      }
      failing = true;
      return false;
    }
  }
}
