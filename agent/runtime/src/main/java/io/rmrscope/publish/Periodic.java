package io.rmrscope.publish;

import io.rmrscope.log.Log;
import io.rmrscope.threads.AgentThreads;
import java.io.IOException;
import java.nio.file.FileSystemException;
import java.time.Duration;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/** Repeats a task on a thread of its own. A run of failures is logged once. */
final class Periodic {
  /** Work that may fail this time and succeed the next. */
  interface Task {
    void run() throws IOException;
  }

  private final String purpose;
  private final Duration interval;
  private final Task task;
  private final Thread thread;
  private volatile boolean stopping;
  private volatile @Nullable String failure;
  private boolean failing;

  /** {@code purpose} completes "cannot ...". */
  Periodic(String name, String purpose, Duration interval, Task task) {
    this.purpose = purpose;
    this.interval = interval;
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
    boolean last;
    do {
      pause();
      last = stopping;
      runOnce();
    } while (!last);
  }

  private void pause() {
    long nanos = TimeUnit.NANOSECONDS.convert(interval);
    long start = System.nanoTime();
    for (long left = nanos; left > 0 && !stopping; left = nanos - (System.nanoTime() - start)) {
      LockSupport.parkNanos(left);
      Thread.interrupted(); // An interrupt would close the file channel of the next write.
    }
  }

  private void runOnce() {
    try {
      task.run();
      failure = null;
      failing = false;
    } catch (IOException | RuntimeException | LinkageError | OutOfMemoryError e) {
      failure =
          "cannot " + purpose + ": " + (e instanceof FileSystemException ? e.getMessage() : e);
      if (!failing) {
        Log.get().warn("{}", failure);
      }
      failing = true;
    }
  }
}
