package io.rmrscope.launch;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.rmrscope.command.Interruption;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * Runs children. On Ctrl-C it stops waiting for them, and keeps this JVM alive until it is closed,
 * so that the command can still show what it has.
 */
public final class Supervisor implements AutoCloseable {
  /** The exit code of a JVM that Ctrl-C ended. */
  public static final int INTERRUPTED = 130;

  /** How long a child has to write its report and end, before it is killed. */
  private static final Duration GRACE = Duration.ofSeconds(20);

  private static final Duration GRACE_AFTER_CTRL_C = Duration.ofSeconds(3);
  private static final int TAIL_BYTES = 1 << 20;

  private final Interruption interruption = new Interruption();
  private boolean childInterrupted;

  /** How a child ended. {@code stopped} says that its time was up. */
  public record Ending(int exit, boolean stopped) {}

  /** Whether the user has asked to stop. What the last child left is then not to be trusted. */
  public boolean interrupted() {
    return childInterrupted || interruption.happened();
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
    Job job = start(command, log, progress);
    boolean stopped;
    int exit;
    try {
      stopped = !job.await(limit, () -> false);
    } finally {
      exit = job.end(interrupted() ? GRACE_AFTER_CTRL_C : GRACE);
    }
    return new Ending(exit, stopped);
  }

  /** Starts a child, which the caller must end. */
  public Job start(ProcessBuilder command, Path log, Progress progress) throws IOException {
    return new Job(command, log, this, progress);
  }

  /** A terminal sends Ctrl-C to a child too, which may be the quicker to act on it. */
  void noteExit(int exit) {
    childInterrupted |= exit == INTERRUPTED;
  }

  /** The end of a child's log. */
  public static String tail(Path log) throws IOException {
    try (InputStream in = Files.newInputStream(log)) {
      in.skipNBytes(Math.max(0, Files.size(log) - TAIL_BYTES));
      return new String(in.readNBytes(TAIL_BYTES), UTF_8);
    }
  }

  @Override
  public void close() {
    interruption.close();
  }
}
