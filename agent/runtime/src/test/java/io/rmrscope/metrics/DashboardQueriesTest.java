package io.rmrscope.metrics;

import static io.rmrscope.testing.LockBuilder.lock;
import static io.rmrscope.testing.ReportBuilder.report;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.rmrscope.report.Hang;
import io.rmrscope.report.Report;
import io.rmrscope.testing.LockBuilder;
import io.rmrscope.testing.ReportBuilder;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The shipped alerts and panels, over what the agent exports in made-up incidents. */
class DashboardQueriesTest {
  private static final long SECOND = 1_000_000_000;

  /** As docs/metrics.md lists them. */
  private static final Set<String> NOT_IN_A_LEAN_SCRAPE =
      Set.of("_accesses_total", "rmrscope_lock_failed_total");

  @TempDir Path dir;
  private Report current;

  /** A lock for which so many threads wait all the time, 200 ms at a go. */
  private static LockBuilder contended(String name, double threads, int minutes) {
    long waits = Math.round(threads * 300 * minutes);
    return lock(name)
        .passages(waits, 7, 2, SECOND / 5, 1000)
        .line(3, waits)
        .transfers(100, 0)
        .handovers("0", "1", waits)
        .waited(waits * SECOND / 5, waits);
  }

  /** Something for each alert, behind more locks than a lean scrape has room for. */
  private static ReportBuilder everythingWrong(int minute) {
    ReportBuilder report = report().ran(0, minute * 60_000L).nodes("numa", 2, null).faulted();
    for (int i = 0; i < 100; i++) {
      report.with(contended("crowd" + i, 0.1, minute));
    }
    return report
        .with(contended("hot", 3, minute))
        .with(lock("held").waited(120 * SECOND * minute, 2).waiting(2, SECOND))
        .hangs(hang(Hang.Kind.DEADLOCK), hang(Hang.Kind.STUCK));
  }

  private static Hang hang(Hang.Kind kind) {
    return new Hang(kind, List.of("held"), SECOND, 2, List.of());
  }

  private static String filledIn(JsonNode target, String lock) {
    Map<String, String> values = new HashMap<>(Map.of("__range", "600s", "__rate_interval", "5m"));
    Map.of("job", ".*", "instance", ".*", "lock", lock, "model", "line", "a", "a", "b", "b")
        .forEach((name, value) -> values.put("rmrscope_" + name, value));
    return Grafana.interpolate(target.get("expr").asText(), values);
  }

  @Test
  void aLeanScrapeFiresEveryAlertAndFillsTheMainPanels() throws IOException {
    int lastMinute = 35;
    Promtool promtool = new Promtool(lastMinute);
    for (String arm : List.of("a", "b")) {
      Metrics metrics = Metrics.lean(() -> current, 6250);
      for (int minute = 1; minute <= lastMinute; minute++) {
        current = everythingWrong(minute).arm(arm).build();
        promtool.store(minute, arm, Scrape.of(metrics, null));
      }
    }
    List<String> alerts =
        Pattern.compile("- alert: (\\w+)")
            .matcher(Files.readString(Promtool.RULES))
            .results()
            .map(found -> found.group(1))
            .toList();
    assertThat(alerts).hasSizeGreaterThanOrEqualTo(9);
    for (String alert : alerts) {
      // That one ends by itself, a quarter of an hour after the fault.
      String when = alert.equals("RmrscopeAgentErrors") ? " offset 30m" : "";
      promtool.expectData("ALERTS{alertstate='firing',alertname='" + alert + "'}" + when, true);
    }
    for (String file : List.of("fleet.json", "lock.json", "ab.json")) {
      for (JsonNode panel : Promtool.dashboard(file).get("panels")) {
        for (JsonNode target : panel.get("targets")) {
          String query = filledIn(target, "hot");
          promtool.expectData(query, NOT_IN_A_LEAN_SCRAPE.stream().noneMatch(query::contains));
        }
      }
    }
    promtool.assertExpectations(dir);
  }

  @Test
  void whatGotWorseRanksTheLocksOfEitherSideOfADeploy() throws IOException {
    Promtool promtool = new Promtool(40);
    run(promtool, "old", 0, 30, Map.of("worse", 1.0, "same", 2.0, "gone", 0.5));
    run(promtool, "new", 30, 40, Map.of("worse", 25.0, "same", 2.0, "added", 4.0));
    JsonNode targets =
        Promtool.dashboard("fleet.json").get("panels").findParents("targets").stream()
            .filter(panel -> panel.get("title").asText().equals("What got worse"))
            .findFirst()
            .orElseThrow()
            .get("targets");

    String threads = "round((%s) / 600, 0.5)"; // Time waited per second.
    promtool.expect(
        threads.formatted(filledIn(targets.get(0), ".*")),
        Map.of(
            "{lock='worse',seen='before and after'}", 24,
            "{lock='added',seen='only after'}", 4,
            "{lock='same',seen='before and after'}", 0,
            "{lock='gone',seen='only before'}", -0.5));
    promtool.expect(
        threads.formatted(filledIn(targets.get(1), "worse|added")),
        Map.of("{lock='worse'}", 1, "{lock='added'}", 0));
    promtool.expect(
        threads.formatted(filledIn(targets.get(2), "worse|gone")),
        Map.of("{lock='worse'}", 25, "{lock='gone'}", 0));
    promtool.assertExpectations(dir);
  }

  private void run(Promtool promtool, String jvm, int from, int to, Map<String, Double> threads) {
    Metrics metrics = Metrics.lean(() -> current, 6250);
    for (int minute = from; minute <= to; minute++) {
      int age = minute - from;
      ReportBuilder report = report().ran(0, age * 60_000L);
      threads.forEach((name, waiting) -> report.with(contended(name, waiting, age)));
      current = report.build();
      promtool.store(minute, jvm, Scrape.of(metrics, null));
    }
  }
}
