package io.rmrscope.monitors;

import io.rmrscope.log.Log;
import io.rmrscope.report.LockReport;
import io.rmrscope.report.Report;
import io.rmrscope.report.Report.AgentState;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** Adds contended monitors to reports. This class loads without the {@code jdk.jfr} module. */
public final class Monitors implements AutoCloseable {
  /**
   * Each event walks the waiter's stack while it holds the monitor, so brief waits are left out.
   */
  private static final Duration SAMPLED_THRESHOLD = Duration.ofNanos(50_000);

  private final MonitorTable table = new MonitorTable();
  private final MonitorRecording recording;
  private final String notice;

  private Monitors(Duration threshold) throws IOException {
    recording = MonitorRecording.start(table, threshold);
    notice =
        "Entries of type synchronized count only contended acquires"
            + (threshold.isZero()
                ? "."
                : " that waited " + threshold.toNanos() / 1000 + " µs or more.");
  }

  /**
   * Starts recording: every contended acquire if {@code exact}, else the longer waits.
   *
   * @throws IOException with the reason why this JVM cannot record
   */
  public static Monitors start(boolean exact) throws IOException {
    if (ModuleLayer.boot().findModule("jdk.jfr").isEmpty()) {
      throw new IOException("this runtime lacks the module jdk.jfr");
    }
    return new Monitors(exact ? Duration.ZERO : SAMPLED_THRESHOLD);
  }

  /** The report with an entry for each monitor that has been waited for so far. */
  public Report addTo(Report report) {
    List<LockReport> locks = new ArrayList<>(report.locks());
    locks.addAll(table.snapshot());
    AgentState agent = report.agent();
    List<String> notices = new ArrayList<>(agent.notices());
    notices.add(notice);
    Map<String, Long> dropped = new TreeMap<>(agent.dropped());
    long overflowed = table.overflowed();
    if (overflowed > 0) {
      dropped.put("monitors", overflowed);
    }
    return new Report(
        report.mode(),
        report.nodes(),
        report.arm(),
        report.run(),
        new AgentState(
            agent.tracing(),
            agent.classesWoven(),
            agent.errors(),
            dropped,
            List.copyOf(notices),
            agent.probeCost()),
        List.copyOf(locks),
        report.hangs(),
        report.blindSpots());
  }

  /** Stops recording. Reports made afterwards hold every wait up to this call. */
  @Override
  public void close() {
    try {
      recording.close();
    } catch (IOException | RuntimeException e) {
      Log.get().warn("the last seconds of monitor events are missing: {}", e.toString());
    }
  }
}
