package io.rmrscope.samples.boot;

import static org.assertj.core.api.Assertions.assertThat;

import io.rmrscope.metrics.Scrape;
import io.rmrscope.testing.Child;
import io.rmrscope.testing.Jvm;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** The binder, in the service's own fat jar. */
class QuoteServiceIT {
  private static final Path JAR =
      Jvm.ROOT.resolve("sample-apps/spring-boot/target/rmrscope-spring-boot.jar");
  private static final String ACQUISITIONS = "rmrscope_lock_acquisitions_total";
  private static final String CACHE = "lock=io.rmrscope.samples.boot.PriceCache.lock";

  private final HttpClient http =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
  private final int port = Jvm.freePort();
  private final int agentPort = Jvm.freePort();

  @TempDir Path dir;
  private List<MatchResult> rules;

  @BeforeEach
  void readTheRelabellingRules() throws Exception {
    rules =
        Pattern.compile("regex: (\\S+)\\s+target_label: __name__\\s+replacement: (\\S+)")
            .matcher(Files.readString(Jvm.ROOT.resolve("dashboards/prometheus/actuator.yml")))
            .results()
            .toList();
  }

  @Test
  @Timeout(300)
  void actuatorHasTheMetersForAsLongAsAnAgentIsAttached() throws Exception {
    try (Child service =
        Jvm.java(
            dir,
            List.of(
                "-XX:TieredStopAtLevel=1",
                "-jar",
                JAR.toAbsolutePath().toString(),
                "--server.port=" + port))) {
      service.awaitOutput("Started QuoteService");
      String pid = Long.toString(service.process().pid());
      assertThat(get(port, "/actuator/prometheus"))
          .contains("jvm_threads")
          .doesNotContain("\nrmrscope_");

      Jvm.cli(dir, "attach", pid, "mode=exact,port=" + agentPort).assertSuccess();
      awaitMeters(scrape -> scrape.values("rmrscope_agent_info", "mode=exact").length == 1);
      get(port, "/quote?items=20000");
      Scrape own = Scrape.parse(get(agentPort, "/metrics"));
      assertThat(own.value(ACQUISITIONS, CACHE)).isEqualTo(20_000);
      assertThat(ofTheCache(own)).hasSizeGreaterThan(100);
      awaitMeters(
          bound ->
              ofTheCache(relabelled(bound)).entrySet().containsAll(ofTheCache(own).entrySet()));
      assertThat(get(port, "/actuator/metrics/rmrscope.lock.acquisitions")).contains("PriceCache");

      Jvm.cli(dir, "detach", pid).assertSuccess();
      awaitMeters(scrape -> scrape.samples().isEmpty());
      assertThat(service.out()).doesNotContain("WARN", "ERROR");
    }
  }

  /** The series under the names that the shipped Prometheus job gives them. */
  private Scrape relabelled(Scrape scrape) {
    Map<String, Double> renamed = new TreeMap<>();
    for (Map.Entry<String, Double> sample : scrape.samples().entrySet()) {
      String series = sample.getKey();
      for (MatchResult rule : rules) {
        series =
            series.replaceFirst("^" + rule.group(1) + "\\b", rule.group(2).replace("${1}", "$1"));
      }
      renamed.put(series, sample.getValue());
    }
    return new Scrape(renamed);
  }

  /** With the labels in order, and the values to the precision that a timer keeps. */
  private static Map<String, Float> ofTheCache(Scrape scrape) {
    Map<String, Float> series = new TreeMap<>();
    scrape
        .samples()
        .forEach(
            (text, value) -> {
              // The price of a transfer is measured in the background, and may change between
              // scrapes.
              if (text.contains("PriceCache") && !text.contains("transfer")) {
                series.put(
                    Pattern.compile("[{,}]").splitAsStream(text).sorted().toList().toString(),
                    value.floatValue());
              }
            });
    return series;
  }

  private void awaitMeters(Predicate<Scrape> ready) throws Exception {
    while (true) {
      Scrape scrape = Scrape.parse(get(port, "/actuator/prometheus"));
      scrape.samples().keySet().removeIf(series -> !series.startsWith("rmrscope_"));
      if (ready.test(scrape)) {
        return;
      }
      Thread.sleep(300);
    }
  }

  private String get(int from, String path) throws Exception {
    HttpRequest request =
        HttpRequest.newBuilder(URI.create("http://127.0.0.1:" + from + path)).build();
    HttpResponse<String> response = http.send(request, HttpResponse.BodyHandlers.ofString());
    assertThat(response.statusCode()).as(response.body()).isEqualTo(200);
    return response.body();
  }
}
