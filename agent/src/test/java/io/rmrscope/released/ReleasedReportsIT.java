package io.rmrscope.released;

import static org.assertj.core.api.Assertions.assertThat;

import com.acme.released.Shop;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Reports that a release wrote open whole, and merge and compare with today's. */
class ReleasedReportsIT {
  private static final String STOCK = "com.acme.released.Shop.stock";
  private static final String RETURNS = "com.acme.released.Shop.returns";

  /**
   * For a {@code ReentrantLock} that another thread made: the example in
   * docs/8-how-counting-works.md.
   */
  private static final double UNCONTENDED_DSM = 7;

  @TempDir Path dir;

  static Stream<Arguments> reports() throws IOException {
    return Release.all().stream()
        .flatMap(release -> Stream.of(Scenario.values()).map(s -> Arguments.of(release, s)));
  }

  @ParameterizedTest
  @MethodSource("reports")
  void everyValueSurvives(Release release, Scenario scenario) throws IOException {
    Path file = release.report(scenario);
    JsonNode opened = Build.current(dir).json("report", file.toString(), "--json");
    List<String> lost = new ArrayList<>();
    findLost("", read(file), opened, lost);
    assertThat(lost).isEmpty();
  }

  @ParameterizedTest
  @MethodSource("reports")
  void theTableAndThePageShowEveryLock(Release release, Scenario scenario) throws IOException {
    Path file = release.report(scenario);
    List<String> names =
        read(file).get("locks").valueStream().map(l -> l.get("name").asText()).toList();
    Build build = Build.current(dir);
    assertThat(build.command("report", file.toString())).contains(names);
    build.command("report", file.toString(), "--html=page.html");
    assertThat(dir.resolve("page.html")).content().contains(names);
  }

  @ParameterizedTest
  @MethodSource("reports")
  void mergesAndComparesWithANewReport(Release release, Scenario scenario) throws IOException {
    Build build = Build.current(dir);
    Path old = release.report(scenario);
    Path fresh = build.report(release, scenario);
    Map<String, JsonNode> before = entries(read(old));
    Map<String, JsonNode> now = entries(read(fresh));
    Map<String, JsonNode> merged =
        entries(build.json("report", old.toString(), fresh.toString(), "--json"));
    List<String> shops =
        before.keySet().stream().filter(key -> key.startsWith("com.acme.")).toList();

    assertThat(shops).anyMatch(key -> key.startsWith(STOCK));
    assertThat(now).containsKeys(shops.toArray(String[]::new));
    for (String key : shops) {
      for (String count :
          List.of("/acquisitions", "/traced", "/failed", "/reentries", "/stalls/count")) {
        assertThat(merged.get(key).requiredAt(count).asLong())
            .as("%s of %s", count, key)
            .isEqualTo(before.get(key).at(count).asLong() + now.get(key).at(count).asLong());
      }
      if (key.startsWith(STOCK) && scenario != Scenario.SAMPLED) {
        for (String count : List.of("/acquisitions", "/rmr/dsm/count", "/holdNanos/count")) {
          assertThat(merged.get(key).requiredAt(count).asLong())
              .as("%s of %s", count, key)
              .isEqualTo(2L * Shop.STOCK_ACQUISITIONS);
        }
      }
    }

    JsonNode comparison =
        build
            .json("compare", old.toString(), fresh.toString(), "--json", "--lock=com.acme.")
            .requiredAt("/comparisons/0");
    assertThat(comparison.required("onlyA")).isEmpty();
    assertThat(comparison.required("locks")).hasSameSizeAs(shops);
    if (scenario == Scenario.EXACT) {
      JsonNode returns =
          comparison
              .get("locks")
              .valueStream()
              .filter(lock -> lock.path("name").asText().equals(RETURNS))
              .findAny()
              .orElseThrow();
      assertThat(returns.requiredAt("/metrics/rmr.dsm/a").asDouble()).isEqualTo(UNCONTENDED_DSM);
      assertThat(returns.requiredAt("/metrics/rmr.dsm/b").asDouble()).isEqualTo(UNCONTENDED_DSM);
      assertThat(returns.requiredAt("/metrics/rmr.dsm/verdict").asText())
          .isEqualTo("no difference");
    }
  }

  /** Lists each value of {@code old} that {@code now} lacks. Entries may come in a new order. */
  private static void findLost(String path, JsonNode old, JsonNode now, List<String> lost) {
    if (path.equals(".locks")) {
      Map<String, JsonNode> entries = byKey(now);
      assertThat(entries.keySet()).containsExactlyElementsOf(byKey(old).keySet());
      byKey(old).forEach((key, entry) -> findLost("[" + key + "]", entry, entries.get(key), lost));
    } else if (old.isObject() && now.isObject()) {
      for (var field : old.properties()) {
        findLost(path + "." + field.getKey(), field.getValue(), now.path(field.getKey()), lost);
      }
    } else if (old.isArray() && now.isArray() && old.size() == now.size()) {
      for (int i = 0; i < old.size(); i++) {
        findLost(path + "[" + i + "]", old.get(i), now.get(i), lost);
      }
    } else if (!old.equals(now)) {
      lost.add(path + " was " + old + " and is " + (now.isMissingNode() ? "missing" : now));
    }
  }

  private static Map<String, JsonNode> entries(JsonNode report) {
    return byKey(report.required("locks"));
  }

  private static Map<String, JsonNode> byKey(JsonNode locks) {
    Map<String, JsonNode> entries = new TreeMap<>();
    for (JsonNode lock : locks) {
      List<String> key =
          Stream.of("name", "type", "algorithm", "access").map(f -> lock.path(f).asText()).toList();
      assertThat(entries.put(String.join(" ", key), lock)).as("an earlier %s", key).isNull();
    }
    return entries;
  }

  private static JsonNode read(Path report) throws IOException {
    return new ObjectMapper().readTree(report.toFile());
  }
}
