package io.rmrscope.launch;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashSet;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** A child process, with whatever it starts. It has no input, and all its output goes to a log. */
public final class Job {
  private static final int POLL_MILLIS = 50;

  private final Process process;
  private final Supervisor supervisor;
  private final Progress progress;
  private final Set<ProcessHandle> seen = new HashSet<>();
  private long nextLook = System.nanoTime();
  private boolean killed;

  Job(ProcessBuilder command, Path log, Supervisor supervisor, Progress progress)
      throws IOException {
    this.supervisor = supervisor;
    this.progress = progress;
    process = command.redirectErrorStream(true).redirectOutput(log.toFile()).start();
    process.getOutputStream().close();
  }

  public boolean isAlive() {
    return process.isAlive();
  }

  /**
   * Waits until it ends, {@code done} holds or the user interrupts. False if time ran out first.
   */
  public boolean await(@Nullable Duration limit, BooleanSupplier done) throws InterruptedException {
    long start = System.nanoTime();
    while (!supervisor.interrupted() && process.isAlive() && !done.getAsBoolean()) {
      if (limit != null && System.nanoTime() - start >= limit.toNanos()) {
        return false;
      }
      progress.tick();
      var unused = process.waitFor(POLL_MILLIS, TimeUnit.MILLISECONDS);
    }
    return true;
  }

  /**
   * Notes what it has started, once a second at most. Ctrl-C ends a shell at once, and its children
   * can no longer be found from it then.
   */
  public void noteDescendants() {
    if (System.nanoTime() - nextLook >= 0) {
      seen.removeIf(descendant -> !descendant.isAlive());
      process.descendants().forEach(seen::add);
      nextLook = System.nanoTime() + TimeUnit.SECONDS.toNanos(1);
    }
  }

  /** Sends SIGTERM, kills what is left after {@code grace}, and returns the exit code. */
  public int end(Duration grace) throws InterruptedException {
    Set<ProcessHandle> descendants = new HashSet<>();
    if (process.isAlive()) {
      process.descendants().forEach(descendants::add);
    }
    if (process.isAlive() || process.exitValue() != 0) {
      descendants.addAll(seen);
    }
    // The parent first, or a shell would go on to its next command.
    process.destroy();
    descendants.forEach(ProcessHandle::destroy);
    long start = System.nanoTime();
    while ((process.isAlive() || descendants.stream().anyMatch(Job::runs))
        && System.nanoTime() - start < grace.toNanos()) {
      Thread.sleep(POLL_MILLIS);
    }
    killed |= process.isAlive();
    descendants.forEach(ProcessHandle::destroyForcibly);
    int exit = process.destroyForcibly().waitFor();
    progress.clear();
    supervisor.noteExit(exit);
    return exit;
  }

  /** Whether it outlasted its grace. */
  public boolean wasKilled() {
    return killed;
  }

  /** In a container with no init, an orphan that has ended stays listed, but has no command. */
  private static boolean runs(ProcessHandle process) {
    return process.isAlive() && process.info().command().isPresent();
  }
}
