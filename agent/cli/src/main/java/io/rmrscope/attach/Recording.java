package io.rmrscope.attach;

import io.rmrscope.command.Interruption;
import io.rmrscope.report.BadReportException;
import io.rmrscope.report.Report;
import io.rmrscope.report.ReportJson;
import io.rmrscope.report.Units;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Attaches for a while, detaches, and brings back the report. */
public final class Recording {
  private static final int POLL_MILLIS = 50;

  /** How the agent's reply names its report file. */
  private static final String REPORT_LINE = "reporting to ";

  private final Attacher attacher;
  private final Target target;
  private final Consumer<String> progress;
  private final Interruption interruption;

  public Recording(Attacher attacher, Consumer<String> progress, Interruption interruption) {
    this.attacher = attacher;
    this.target = attacher.target();
    this.progress = progress;
    this.interruption = interruption;
  }

  /** Ends early on Ctrl-C, or if the JVM does. It serves nothing unless the options give a port. */
  public Report record(String options, Duration length) throws IOException, InterruptedException {
    String all = "port=off" + (options.isBlank() ? "" : "," + options);
    if (AttachOptions.hasReport(all, target.root())) {
      // Strict, or a report that cannot be written would be found out only at the end.
      return record("strict=true," + all, length, true);
    }
    // A file, since the JVM may be in another network namespace.
    try (Exchange scratch = new Exchange(target)) {
      return record(all + ",report=" + scratch.replyPath(), length, false);
    }
  }

  private Report record(String options, Duration length, boolean kept)
      throws IOException, InterruptedException {
    long beganMillis = System.currentTimeMillis();
    String theirs = "";
    for (String line : attacher.attach(options)) {
      if (line.startsWith(REPORT_LINE)) {
        theirs = line.substring(REPORT_LINE.length());
      } else {
        progress.accept(line);
      }
    }
    Path file = Path.of(AttachOptions.inside(target.root(), theirs));
    IOException notDetached;
    try {
      progress.accept("Recording for " + Units.nanos(length.toNanos()) + ". Ctrl-C stops sooner.");
      await(length);
    } finally {
      notDetached = detach(kept);
    }
    try {
      Report report = ReportJson.read(file);
      if (report.run().startMillis() < beganMillis && notDetached != null) {
        throw new BadReportException(file + " is from an earlier run");
      } else if (notDetached != null) {
        progress.accept(notDetached.getMessage() + ". This is the last report that it wrote.");
      }
      return report;
    } catch (BadReportException e) {
      throw notDetached == null
          ? new IOException("detached, but " + e.getMessage(), e)
          : new IOException(notDetached.getMessage() + ", and it left no report", e);
    }
  }

  private void await(Duration length) throws InterruptedException {
    long start = System.nanoTime();
    while (System.nanoTime() - start < length.toNanos()
        && !interruption.happened()
        && target.isAlive()) {
      Thread.sleep(POLL_MILLIS);
    }
  }

  /** Returns why it could not, if the agent has stopped all the same. */
  private @Nullable IOException detach(boolean kept) throws IOException {
    IOException ended = new IOException("process " + target.pid() + " ended during the recording");
    if (!target.isAlive()) {
      return ended;
    }
    try {
      List<String> lines = attacher.detach();
      (kept ? lines : lines.subList(0, 1)).forEach(progress);
      return null;
    } catch (IOException e) {
      if (!target.isAlive()) {
        return ended;
      } else if (String.valueOf(e.getMessage()).contains("is not running")) {
        return new IOException("process " + target.pid() + " was detached by another command", e);
      }
      throw e;
    }
  }
}
