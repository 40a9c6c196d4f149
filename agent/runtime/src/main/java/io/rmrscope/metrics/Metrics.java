package io.rmrscope.metrics;

import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.toList;

import io.rmrscope.report.Report;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The agent's meters. Each read brings them up to date from a fresh report, so the application's
 * threads never touch them and a reader never sees half an update.
 */
public final class Metrics {
  public static final String PROMETHEUS_CONTENT_TYPE = "text/plain; version=0.0.4; charset=utf-8";

  private final Supplier<Report> reports;
  private final LockMeters locks;
  private final AgentMeters agent;
  private final FirstSamples firstSamples = new FirstSamples();
  private Reading reading = Reading.NONE;

  /** Publishes at most {@code maxSeries} series, but always the agent's own and the overflow. */
  public Metrics(Supplier<Report> reports, int maxSeries) {
    int slots = Math.max(0, (maxSeries - AgentMeters.MAX_SERIES) / LockMeters.SERIES_PER_LOCK - 1);
    this.reports = reports;
    this.locks = new LockMeters(slots);
    this.agent = new AgentMeters(slots);
  }

  /**
   * The meters for a scrape.
   *
   * @param scraper is shown a new series at its baseline first; null for any other reader, who gets
   *     the present values
   */
  public synchronized PrometheusText prometheus(@Nullable Scraper scraper) {
    long began = System.nanoTime();
    Collection<List<Series>> families = read(reports.get());
    if (scraper == null) {
      return new PrometheusText(families, Tally::cells);
    }
    firstSamples.arrive(scraper, reading, (double) (System.nanoTime() - began) / 1e6);
    return new PrometheusText(families, firstSamples::cells);
  }

  /** The meters as the protobuf body of an OTLP export request. */
  public synchronized byte[] otlp(String service, String instance) {
    Report report = reports.get();
    return new OtlpRequest(report.run(), service, instance).write(read(report));
  }

  /** The series, grouped by meter. */
  private Collection<List<Series>> read(Report report) {
    reading = reading.next(report.run().durationMillis());
    Map<String, String> common = report.arm() == null ? Map.of() : Map.of("arm", report.arm());
    List<Series> all = new ArrayList<>();
    locks.read(report, reading, common, all);
    agent.read(report, locks.locksInOverflow(), reading, common, all);
    return all.stream().collect(groupingBy(s -> s.meter().name(), TreeMap::new, toList())).values();
  }
}
