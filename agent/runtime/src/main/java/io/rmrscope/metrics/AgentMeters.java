package io.rmrscope.metrics;

import io.micrometer.core.instrument.Meter;
import io.micrometer.core.instrument.Tags;
import io.rmrscope.report.Hang;
import io.rmrscope.report.Report;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** The series of the JVM as a whole: {@code rmrscope.agent.*}, and its hangs. */
final class AgentMeters {
  /** More than there are, so that the series cap has room for them. */
  static final int MAX_SERIES = 32;

  private static final Meter.Id INFO =
      MeterIds.gauge("agent.info", "Always 1. The labels say how the agent is counting.");
  private static final Meter.Id TRACING =
      MeterIds.gauge("agent.tracing", "1, or 0 once a fault has turned tracing off.");
  private static final Meter.Id NODES =
      MeterIds.gauge("agent.nodes", "Nodes in the model, or 0 where each thread is one.");
  private static final Meter.Id WOVEN =
      MeterIds.gauge("agent.classes.woven", "Classes that have probes.");
  private static final Meter.Id SLOTS =
      MeterIds.gauge("agent.lock.slots", "Locks that the series cap has room for.");
  private static final Meter.Id OVERFLOW =
      MeterIds.gauge("agent.overflow.locks", "Locks that share the overflow series.");
  private static final Meter.Id ERRORS =
      MeterIds.counter("agent.errors", "Faults inside the agent.");
  private static final Meter.Id DROPPED =
      MeterIds.counter("agent.dropped", "Times that one of the agent's limits was passed.");
  private static final Meter.Id HANGS =
      MeterIds.gauge("hangs", "Deadlocks, abandoned locks and stuck locks at this moment.");

  private final Map<Meter.Id, Tally> tallies = new HashMap<>();
  private final int slots;

  AgentMeters(int slots) {
    this.slots = slots;
  }

  /** Takes in a newer report, and adds the series to {@code out}. */
  void read(Report report, int overflow, Reading reading, Tags common, List<Series> out) {
    Report.AgentState agent = report.agent();
    Tags info =
        Tags.of(
            "mode", report.mode(),
            "nodes", report.nodes().kind(),
            "version", report.run().version());
    out.add(series(INFO, common.and(info), 1, reading));
    out.add(series(TRACING, common, agent.tracing() ? 1 : 0, reading));
    out.add(series(NODES, common, report.nodes().count(), reading));
    out.add(series(WOVEN, common, agent.classesWoven(), reading));
    out.add(series(SLOTS, common, slots, reading));
    out.add(series(OVERFLOW, common, overflow, reading));
    out.add(series(ERRORS, common, agent.errors(), reading));
    for (Map.Entry<String, Long> limit : agent.dropped().entrySet()) {
      out.add(series(DROPPED, common.and("limit", limit.getKey()), limit.getValue(), reading));
    }
    List<Hang> hangs = Objects.requireNonNullElse(report.hangs(), List.of());
    for (Hang.Kind kind : Hang.Kind.values()) {
      long count = hangs.stream().filter(hang -> hang.kind() == kind).count();
      out.add(series(HANGS, common.and("kind", kind.id()), count, reading));
    }
  }

  private Series series(Meter.Id meter, Tags tags, long value, Reading reading) {
    Meter.Id id = meter.withTags(tags);
    Tally tally = tallies.computeIfAbsent(id, key -> new Tally(key, 1, reading));
    tally.open(reading);
    tally.add(new double[] {Math.max(0, (double) value - tally.cells()[0])});
    return new Series(id, null, tally);
  }
}
