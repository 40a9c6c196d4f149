package io.rmrscope.launch;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * Runs one child at a time. On Ctrl-C it ends the child, and keeps this JVM alive until it is
 * closed, so that the command can still show what it has.
 */
public final class Supervisor implements AutoCloseable {
  /** The exit code of a JVM that Ctrl-C ended. */
  public static final int INTERRUPTED = 130;

  /** How long a child has to write its report and end, before it is killed. */
  private static final Duration GRACE = Duration.ofSeconds(20);

  private static final Duration GRACE_AFTER_CTRL_C = Duration.ofSeconds(3);
  private static final int POLL_MILLIS = 100;
  private static final int TAIL_BYTES = 1 << 20;

  private final CountDownLatch closed = new CountDownLatch(1);
  private final Thread hook = new Thread(this::holdShutdown, "rmrscope-interrupt");
  private volatile boolean interrupted;

  /** How a child ended. {@code stopped} says that its time was up. */
  public record Ending(int exit, boolean stopped) {}

  public Supervisor() {
    Runtime.getRuntime().addShutdownHook(hook);
  }

  /** Whether the user has asked to stop. What the last child left is then not to be trusted. */
  public boolean interrupted() {
    return interrupted;
  }

  /**
   * Runs a command with no input and with all of its output in {@code log}.
   *
   * @param limit when to ask it to end, or null to wait
   * @param what how the progress display names this run
   */
  public Ending run(
      ProcessBuilder command, Path log, @Nullable Duration limit, Progress progress, String what)
      throws IOException, InterruptedException {
    progress.next(what);
    Process child = command.redirectErrorStream(true).redirectOutput(log.toFile()).start();
    long start = System.nanoTime();
    boolean stopped = false;
    try {
      child.getOutputStream().close();
      while (!interrupted && !stopped && !child.waitFor(POLL_MILLIS, TimeUnit.MILLISECONDS)) {
        stopped = limit != null && System.nanoTime() - start >= limit.toNanos();
        progress.tick();
      }
    } finally {
      end(child);
      progress.clear();
    }
    // A terminal sends Ctrl-C to the child too, which may be the quicker to act on it.
    if (child.exitValue() == INTERRUPTED) {
      interrupted = true;
    }
    return new Ending(child.exitValue(), stopped);
  }

  /** The end of a child's log. */
  public static String tail(Path log) throws IOException {
    try (InputStream in = Files.newInputStream(log)) {
      in.skipNBytes(Math.max(0, Files.size(log) - TAIL_BYTES));
      return new String(in.readNBytes(TAIL_BYTES), UTF_8);
    }
  }

  private void end(Process child) throws InterruptedException {
    List<ProcessHandle> descendants = child.isAlive() ? child.descendants().toList() : List.of();
    descendants.forEach(ProcessHandle::destroy);
    child.destroy();
    long start = System.nanoTime();
    while ((child.isAlive() || descendants.stream().anyMatch(ProcessHandle::isAlive))
        && System.nanoTime() - start < (interrupted ? GRACE_AFTER_CTRL_C : GRACE).toNanos()) {
      Thread.sleep(POLL_MILLIS);
    }
    descendants.forEach(ProcessHandle::destroyForcibly);
    child.destroyForcibly().waitFor();
  }

  private void holdShutdown() {
    interrupted = true;
    try {
      closed.await();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  @Override
  public void close() {
    closed.countDown();
    try {
      Runtime.getRuntime().removeShutdownHook(hook);
    } catch (IllegalStateException shuttingDown) {
      interrupted = true;
    }
  }
}
