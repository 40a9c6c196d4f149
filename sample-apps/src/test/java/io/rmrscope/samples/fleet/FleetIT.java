package io.rmrscope.samples.fleet;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.rmrscope.report.Histogram;
import io.rmrscope.report.LockReport;
import io.rmrscope.report.Report;
import io.rmrscope.report.ReportJson;
import io.rmrscope.report.Reports;
import io.rmrscope.samples.service.Load;
import io.rmrscope.testing.Child;
import io.rmrscope.testing.Jvm;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** A real Prometheus scrapes two instances of the sample service, one in each arm. */
class FleetIT {
  private static final Pattern VARIABLE = Pattern.compile("\\$(\\w+)");
  private static final Pattern LABEL_VALUES = Pattern.compile("label_values\\((.+), (\\w+)\\)");

  @TempDir static Path dir;
  private static Instance a;
  private static Instance b;
  private static Prometheus prometheus;

  /** The busiest of the locks that arm A waited for, in the two reports merged after the load. */
  private static LockReport busiest;

  @BeforeAll
  @Timeout(600)
  static void runTheFleet() throws Exception {
    Jvm.program("prometheus");
    a = new Instance(dir, "a");
    b = new Instance(dir, "b");
    prometheus = new Prometheus(dir, List.of(a.agentPort, b.agentPort), "1s");
    try (Load onA = a.connect();
        Load onB = b.connect()) {
      String tracedInBothArms =
          "count(sum by (arm) (increase(rmrscope_lock_traced_total[10m])) > 200) == 2";
      for (int rounds = 0; rounds < 2; rounds += prometheus.values(tracedInBothArms).size()) {
        onA.run(Duration.ofMillis(500));
        onB.run(Duration.ofMillis(500));
      }
    }
    // Closing the clients takes a few locks, so look again until Prometheus has the same count.
    do {
      Thread.sleep(200);
      Report ofA = report(a);
      List<LockReport.Key> waitedFor =
          ofA.locks().stream()
              .filter(lock -> lock.contention().waitedNanos() > 0)
              .map(LockReport::key)
              .toList();
      busiest =
          Reports.merge(List.of(ofA, report(b))).locks().stream()
              .filter(lock -> waitedFor.contains(lock.key()))
              .max(Comparator.comparingLong(lock -> lock.counts().traced()))
              .orElseThrow();
    } while (!prometheus
        .values("sum(rmrscope_lock_traced_total{" + selector() + "})")
        .equals(List.of((double) busiest.counts().traced())));
  }

  @AfterAll
  static void stopTheFleet() throws Exception {
    for (AutoCloseable process : new AutoCloseable[] {prometheus, a, b}) {
      if (process != null) {
        process.close();
      }
    }
  }

  private static Report report(Instance instance) throws Exception {
    return ReportJson.parse(instance.get("/report.json").getBytes(UTF_8), "report.json");
  }

  private static String selector() {
    LockReport.Key key = busiest.key();
    return "lock=\"%s\",type=\"%s\",access=\"%s\"".formatted(key.name(), key.type(), key.access());
  }

  static List<Path> dashboards() throws Exception {
    try (Stream<Path> files = Files.list(Jvm.ROOT.resolve("dashboards/grafana/dashboards"))) {
      return files.sorted().toList();
    }
  }

  @ParameterizedTest
  @MethodSource("dashboards")
  void everyVariableHasChoicesAndEveryQueryReturnsData(Path file) throws Exception {
    JsonNode dashboard = new ObjectMapper().readTree(file.toFile());
    Map<String, String> values = new HashMap<>(Map.of("__rate_interval", "10m", "__range", "10m"));
    for (JsonNode variable : dashboard.at("/templating/list")) {
      values.put(variable.get("name").asText(), choose(variable, values));
    }
    assertThat(values).containsKeys("rmrscope_job", "rmrscope_instance", "rmrscope_lock");
    assertThat(dashboard.get("panels")).isNotEmpty();
    for (JsonNode panel : dashboard.get("panels")) {
      assertThat(panel.get("targets")).isNotEmpty();
      for (JsonNode target : panel.get("targets")) {
        String query = expand(target.get("expr").asText(), values);
        assertThat(prometheus.values(query)).as("%s: %s", panel.get("title"), query).isNotEmpty();
      }
    }
  }

  /** What Grafana would select, except that the lock is the busiest. */
  private static String choose(JsonNode variable, Map<String, String> earlier) throws Exception {
    Matcher query = LABEL_VALUES.matcher(expand(variable.get("query").asText(), earlier));
    if (!query.matches()) {
      return variable.at("/current/value").asText();
    }
    List<String> choices = prometheus.labelValues(query.group(1), query.group(2));
    assertThat(choices).as(query.group()).isNotEmpty();
    if (variable.has("allValue")) {
      return variable.get("allValue").asText();
    } else if (query.group(2).equals("lock")) {
      assertThat(choices).contains(busiest.key().name());
      return busiest.key().name();
    }
    boolean descending = variable.get("sort").asInt() == 2;
    return choices.get(descending ? choices.size() - 1 : 0);
  }

  private static String expand(String text, Map<String, String> values) {
    return VARIABLE.matcher(text).replaceAll(m -> Matcher.quoteReplacement(values.get(m.group(1))));
  }

  @Test
  void fleetWideQuantilesAgreeWithTheMergedReportsToWithinABucket() throws Exception {
    assertQuantiles("wait_seconds", "", busiest.waitNanos(), 1e9);
    assertQuantiles("hold_seconds", "", busiest.holdNanos(), 1e9);
    assertQuantiles("rmr", ",model=\"dsm\"", busiest.rmr().dsm(), 1);
    assertQuantiles("rmr", ",model=\"cc\"", busiest.rmr().cc(), 1);
  }

  private static void assertQuantiles(String name, String labels, Histogram merged, double scale)
      throws Exception {
    String buckets = "rmrscope_lock_" + name + "_bucket{" + selector() + labels + "}";
    List<Double> bounds = new ArrayList<>();
    for (String bound : prometheus.labelValues(buckets, "le")) {
      bounds.add(Double.valueOf(bound.replace("Inf", "Infinity")));
    }
    for (double quantile : new double[] {0.5, 0.9, 0.99}) {
      String query = "histogram_quantile(" + quantile + ", sum by (le) (" + buckets + "))";
      double scraped = prometheus.values(query).get(0);
      double reported = merged.getValueAtPercentile(100 * quantile) / scale;
      assertThat(bounds)
          .as("bounds between %s and %s, for %s", scraped, reported, query)
          .filteredOn(le -> le >= Math.min(scraped, reported) && le < Math.max(scraped, reported))
          .hasSizeLessThanOrEqualTo(1);
    }
  }

  @Test
  void theRecordingRulesFindTheirSeries() throws Exception {
    prometheus.await("instance_lock:rmrscope_waiting_threads:rate5m");
    prometheus.await("lock:rmrscope_acquisitions:rate5m");
    prometheus.await("lock:rmrscope_wait_seconds:p99_5m");
    prometheus.await("lock_model:rmrscope_rmr:mean5m");
    prometheus.await("instance_lock:rmrscope_remote_handovers:ratio5m");
  }

  @Test
  void theServiceKeepsToTheCapWithSeriesThatPromtoolAccepts() throws Exception {
    assertThat(prometheus.values("max_over_time(scrape_samples_scraped[10m])"))
        .hasSize(2)
        .allSatisfy(series -> assertThat(series).isBetween(100.0, 6250.0));
    List<String> command = List.of(Jvm.program("promtool").toString(), "check", "metrics");
    try (Child promtool = new Child(dir, command, Map.of())) {
      try (OutputStream in = promtool.process().getOutputStream()) {
        in.write(a.get("/metrics").getBytes(UTF_8));
      }
      promtool.await().assertSuccess();
    }
  }
}
