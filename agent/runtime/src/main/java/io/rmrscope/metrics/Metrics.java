package io.rmrscope.metrics;

import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.Meter;
import io.micrometer.core.instrument.MeterRegistry;
import io.rmrscope.report.Report;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Supplier;

/**
 * The agent's meters. Each read takes a fresh report and builds the meters from it, so the
 * application's threads never touch Micrometer and a reader never sees half an update.
 */
public final class Metrics {
  public static final String PROMETHEUS_CONTENT_TYPE = "text/plain; version=0.0.4; charset=utf-8";

  /** Series set aside for {@code rmrscope_agent_*}. */
  private static final int AGENT_SERIES = 32;

  private final Supplier<Report> reports;
  private final int slots;
  private final LockMeters locks;

  /** Publishes at most {@code maxSeries} series, but always the agent's own and the overflow. */
  public Metrics(Supplier<Report> reports, int maxSeries) {
    this.reports = reports;
    this.slots = Math.max(0, (maxSeries - AGENT_SERIES) / LockMeters.SERIES_PER_LOCK - 1);
    this.locks = new LockMeters(slots);
  }

  /** The meters in the Prometheus text format. */
  public synchronized byte[] prometheus() {
    return PrometheusText.write(families(reports.get()));
  }

  /** The meters as the protobuf body of an OTLP export request. */
  public synchronized byte[] otlp(String service, String instance) {
    Report report = reports.get();
    return new OtlpRequest(report.run(), service, instance).write(families(report));
  }

  /** The meters, grouped by name. */
  private List<List<Meter>> families(Report report) {
    SnapshotRegistry registry = new SnapshotRegistry();
    if (report.arm() != null) {
      registry.config().commonTags("arm", report.arm());
    }
    locks.update(report);
    locks.register(registry);
    registerAgent(registry, report);
    Map<String, List<Meter>> byName = new TreeMap<>();
    registry.forEachMeter(
        meter ->
            byName.computeIfAbsent(meter.getId().getName(), n -> new ArrayList<>()).add(meter));
    return List.copyOf(byName.values());
  }

  private void registerAgent(MeterRegistry registry, Report report) {
    Report.AgentState agent = report.agent();
    gauge("info", "Always 1. The labels say how the agent is counting.", 1)
        .tags("mode", report.mode(), "nodes", report.nodes().kind())
        .tag("version", report.run().version())
        .register(registry);
    gauge("tracing", "1, or 0 once a fault has turned tracing off.", agent.tracing() ? 1 : 0)
        .register(registry);
    gauge("nodes", "Nodes in the model, or 0 where each thread is one.", report.nodes().count())
        .register(registry);
    gauge("classes.woven", "Classes that have probes.", agent.classesWoven()).register(registry);
    gauge("lock.slots", "Locks that the series cap has room for.", slots).register(registry);
    gauge("overflow.locks", "Locks that share the overflow series.", locks.locksInOverflow())
        .register(registry);
    Counter.builder("rmrscope.agent.errors")
        .description("Faults inside the agent.")
        .register(registry)
        .increment((double) agent.errors());
    agent
        .dropped()
        .forEach(
            (limit, count) ->
                Counter.builder("rmrscope.agent.dropped")
                    .description("Times that one of the agent's limits was passed.")
                    .tag("limit", limit)
                    .register(registry)
                    .increment((double) count));
  }

  private static Gauge.Builder<?> gauge(String name, String help, long value) {
    return Gauge.builder("rmrscope.agent." + name, () -> value).description(help);
  }
}
