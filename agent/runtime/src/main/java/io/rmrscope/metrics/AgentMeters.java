package io.rmrscope.metrics;

import io.rmrscope.report.Report;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The {@code rmrscope.agent.*} series. */
final class AgentMeters {
  /** More than there are, so that the series cap has room for them. */
  static final int MAX_SERIES = 32;

  private static final Meter INFO =
      Meter.gauge("agent.info", "Always 1. The labels say how the agent is counting.");
  private static final Meter TRACING =
      Meter.gauge("agent.tracing", "1, or 0 once a fault has turned tracing off.");
  private static final Meter NODES =
      Meter.gauge("agent.nodes", "Nodes in the model, or 0 where each thread is one.");
  private static final Meter WOVEN =
      Meter.gauge("agent.classes.woven", "Classes that have probes.");
  private static final Meter SLOTS =
      Meter.gauge("agent.lock.slots", "Locks that the series cap has room for.");
  private static final Meter OVERFLOW =
      Meter.gauge("agent.overflow.locks", "Locks that share the overflow series.");
  private static final Meter ERRORS = Meter.counter("agent.errors", "Faults inside the agent.");
  private static final Meter DROPPED =
      Meter.counter("agent.dropped", "Times that one of the agent's limits was passed.");

  private record Id(Meter meter, Map<String, String> labels) {}

  private final Map<Id, Tally> tallies = new HashMap<>();
  private final int slots;

  AgentMeters(int slots) {
    this.slots = slots;
  }

  /** Takes in a newer report, and adds the series to {@code out}. */
  void read(
      Report report, int overflow, Reading reading, Map<String, String> common, List<Series> out) {
    Report.AgentState agent = report.agent();
    Map<String, String> info =
        Map.of(
            "mode", report.mode(),
            "nodes", report.nodes().kind(),
            "version", report.run().version());
    out.add(series(INFO, Series.join(common, info), 1, reading));
    out.add(series(TRACING, common, agent.tracing() ? 1 : 0, reading));
    out.add(series(NODES, common, report.nodes().count(), reading));
    out.add(series(WOVEN, common, agent.classesWoven(), reading));
    out.add(series(SLOTS, common, slots, reading));
    out.add(series(OVERFLOW, common, overflow, reading));
    out.add(series(ERRORS, common, agent.errors(), reading));
    for (Map.Entry<String, Long> limit : agent.dropped().entrySet()) {
      Map<String, String> labels = Series.join(common, Map.of("limit", limit.getKey()));
      out.add(series(DROPPED, labels, limit.getValue(), reading));
    }
  }

  private Series series(Meter meter, Map<String, String> labels, long value, Reading reading) {
    Tally tally =
        tallies.computeIfAbsent(new Id(meter, labels), id -> new Tally(meter, 1, reading));
    tally.open(reading);
    tally.add(new double[] {Math.max(0, (double) value - tally.cells()[0])});
    return new Series(meter, labels, tally);
  }
}
