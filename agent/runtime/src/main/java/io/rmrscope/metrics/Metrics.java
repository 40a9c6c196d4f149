package io.rmrscope.metrics;

import io.micrometer.core.instrument.Meter;
import io.micrometer.core.instrument.Tags;
import io.rmrscope.report.Report;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.LongSupplier;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The agent's meters. Each read brings them up to date from a fresh report, so the application's
 * threads never touch them and a reader never sees half an update.
 */
public final class Metrics {
  public static final String PROMETHEUS_CONTENT_TYPE = "text/plain; version=0.0.4; charset=utf-8";

  private static final int LEAN_SERIES = 300;

  private final Supplier<Report> reports;
  private final LockMeters locks;
  private final AgentMeters agent;
  private final FirstSamples firstSamples = new FirstSamples();
  private final SummaryRegistry registry = new SummaryRegistry();
  private final SeriesBinder binder = new SeriesBinder();
  private final Map<Long, Long> startTimes = new HashMap<>();
  private Reading reading = Reading.NONE;

  /** Publishes at most {@code maxSeries} series, but always the agent's own and the overflow. */
  public Metrics(Supplier<Report> reports, int maxSeries) {
    this(reports, LockMeters.full(maxSeries - AgentMeters.MAX_SERIES));
  }

  private Metrics(Supplier<Report> reports, LockMeters locks) {
    this.reports = reports;
    this.locks = locks;
    this.agent = new AgentMeters(locks.slots());
  }

  /** Publishes fewer meters of each lock, in at most 300 series, or {@code maxSeries} if less. */
  public static Metrics lean(Supplier<Report> reports, int maxSeries) {
    int room = Math.min(maxSeries, LEAN_SERIES) - AgentMeters.MAX_SERIES;
    return new Metrics(reports, LockMeters.lean(room));
  }

  /**
   * The meters for a scrape.
   *
   * @param scraper is shown a new series at its baseline first; null for any other reader, who gets
   *     the present values
   */
  public synchronized PrometheusText prometheus(@Nullable Scraper scraper) {
    long began = System.nanoTime();
    read(reports.get(), scraper == null ? Tally::cells : firstSamples::cells);
    if (scraper != null) {
      firstSamples.arrive(scraper, reading, (double) (System.nanoTime() - began) / 1e6);
    }
    return new PrometheusText(registry.families());
  }

  /** The meters as the protobuf body of an OTLP export request, dated by the wall clock. */
  public synchronized byte[] otlp(Map<String, String> resource, LongSupplier epochMillis) {
    Report report = reports.get();
    long now = epochMillis.getAsLong();
    read(report, Tally::cells);
    return new OtlpRequest(report.run().version(), resource, now, id -> startTime(id, now))
        .write(registry.families());
  }

  /**
   * When a meter was zero, by the wall clock. A backend takes a change in this for a restart, so it
   * stays as it was first sent, unless the clock has been set back past it.
   */
  private long startTime(Meter.Id id, long now) {
    long intoRun = binder.startMillis(id);
    Long sent = startTimes.get(intoRun);
    long start = sent != null && sent <= now ? sent : now - (reading.toMillis() - intoRun);
    startTimes.put(intoRun, start);
    return start;
  }

  /** The meters in the JDK's types, for another class loader. */
  public synchronized List<Map<String, Object>> plain() {
    Report report = reports.get();
    return series(report).stream()
        .map(one -> PlainMeters.of(one, report.run().startMillis()))
        .toList();
  }

  /** Brings the registry up to date. Its meters answer through {@code view} until the next read. */
  private void read(Report report, Function<Tally, double[]> view) {
    binder.update(series(report), view);
    binder.bindTo(registry);
  }

  private List<Series> series(Report report) {
    reading = reading.next(report.run().durationMillis());
    Tags common = report.arm() == null ? Tags.empty() : Tags.of("arm", report.arm());
    List<Series> all = new ArrayList<>();
    locks.read(report, reading, common, all);
    agent.read(report, locks.locksInOverflow(), reading, common, all);
    return all;
  }
}
