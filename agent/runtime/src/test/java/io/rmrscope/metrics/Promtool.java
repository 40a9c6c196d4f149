package io.rmrscope.metrics;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.rmrscope.testing.Child;
import io.rmrscope.testing.Jvm;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Has {@code promtool} run the shipped rules and some queries over scrapes a minute apart. */
final class Promtool {
  static final Path RULES = Jvm.ROOT.resolve("dashboards/prometheus/rules.yml").toAbsolutePath();

  private final int lastMinute;
  private final Map<String, List<String>> samples = new LinkedHashMap<>();
  private final List<Map<String, Object>> queries = new ArrayList<>();

  Promtool(int lastMinute) {
    this.lastMinute = lastMinute;
  }

  static JsonNode dashboard(String file) throws IOException {
    Path folder = Jvm.ROOT.resolve("dashboards/grafana/dashboards");
    return new ObjectMapper().readTree(folder.resolve(file).toFile());
  }

  /** Stores a scrape. Those of one instance come in order of time. */
  void store(int minute, String instance, Scrape scrape) {
    String target = "{job=\"j\",instance=\"" + instance + "\"";
    scrape
        .samples()
        .forEach(
            (series, value) -> {
              String labelled =
                  series.contains("{") ? series.replace("{", target + ",") : series + target + "}";
              List<String> values = samples.computeIfAbsent(labelled, key -> new ArrayList<>());
              while (values.size() < minute) {
                values.add("_");
              }
              values.add(value.toString());
            });
  }

  /** Expects the query to give just these values, by their labels, at the last minute. */
  void expect(String query, Map<String, ? extends Number> values) {
    List<Map<String, Object>> expected = new ArrayList<>();
    values.forEach((labels, value) -> expected.add(Map.of("labels", labels, "value", value)));
    queries.add(Map.of("expr", query, "eval_time", lastMinute + "m", "exp_samples", expected));
  }

  /** Expects the query to give some number, or to give none. */
  void expectData(String query, boolean any) {
    expect("group((" + query + ") > -Inf)", any ? Map.of("{}", 1) : Map.of());
  }

  void assertExpectations(Path dir) throws IOException {
    List<Map<String, String>> input = new ArrayList<>();
    samples.forEach(
        (series, values) ->
            input.add(Map.of("series", series, "values", String.join(" ", values))));
    Map<String, Object> test =
        Map.of("interval", "1m", "input_series", input, "promql_expr_test", queries);
    // JSON is YAML too.
    new ObjectMapper()
        .writeValue(
            dir.resolve("cases.yml").toFile(),
            Map.of("rule_files", List.of(RULES.toString()), "tests", List.of(test)));
    String promtool = Jvm.program("promtool").toString();
    new Child(dir, List.of(promtool, "test", "rules", "cases.yml"), Map.of())
        .await()
        .assertSuccess();
  }
}
