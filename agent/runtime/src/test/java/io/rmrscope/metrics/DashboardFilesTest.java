package io.rmrscope.metrics;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.rmrscope.testing.Child;
import io.rmrscope.testing.Jvm;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Checks the files under {@code dashboards/} with the tools of those who will read them. */
class DashboardFilesTest {
  private static final Path DASHBOARDS = Jvm.ROOT.resolve("dashboards").toAbsolutePath();

  @TempDir Path dir;

  private Child.Result run(String program, List<String> arguments) {
    List<String> command = new ArrayList<>(List.of(Jvm.program(program).toString()));
    command.addAll(arguments);
    return new Child(dir, command, Map.of()).await();
  }

  @ParameterizedTest
  @ValueSource(strings = {"prometheus.yml", "actuator.yml"})
  void theScrapeConfigAndItsRulesLoad(String file) {
    String config = DASHBOARDS.resolve("prometheus/" + file).toString();
    assertThat(run("promtool", List.of("check", "config", config)).assertSuccess().out())
        .contains("1 rule files found");
  }

  @Test
  void theRulesPassTheirCases() {
    String cases = DASHBOARDS.resolve("prometheus/rules.test.yml").toString();
    run("promtool", List.of("test", "rules", cases)).assertSuccess();
  }

  @ParameterizedTest
  @ValueSource(strings = {"fleet.json", "lock.json", "ab.json"})
  void aLockInANestedClassIsSelectedWhateverThatClassIsCalled(String file) throws IOException {
    String name = "com.acme.Outer$a$b$lock$instance$job$model$datasource.lock";
    JsonNode dashboard =
        new ObjectMapper().readTree(DASHBOARDS.resolve("grafana/dashboards/" + file).toFile());
    Map<String, String> values = new HashMap<>(Map.of("__range", "1h", "__rate_interval", "1m"));
    for (JsonNode variable : dashboard.at("/templating/list")) {
      boolean picksTheLock = variable.get("query").asText().endsWith(", lock)");
      values.put(variable.get("name").asText(), picksTheLock ? name : "other");
    }
    assertThat(dashboard.findValuesAsText("expr"))
        .filteredOn(query -> query.contains("rmrscope_lock_"))
        .isNotEmpty()
        .map(query -> Grafana.interpolate(query, values))
        .allSatisfy(query -> assertThat(query).contains('"' + name + '"'));
    assertThat(Grafana.interpolate(dashboard.toString(), values).replace(name, ""))
        .as("only Grafana's own variables are left")
        .doesNotContainPattern("\\$\\{?[a-z]");
  }

  @Test
  void theDashboardsFitGrafanasSchemaAndABrokenCopyDoesNot() throws IOException {
    for (String name : List.of("package.json", "check.mjs", "schema.d.ts")) {
      Files.copy(DASHBOARDS.resolve("schema-check").resolve(name), dir.resolve(name));
    }
    Child.Result install =
        run("npm", List.of("install", "--prefer-offline", "--ignore-scripts", "--no-audit"));
    Jvm.require(install.exit() == 0, "needs @grafana/schema from npm: " + install.err());

    Path folder = DASHBOARDS.resolve("grafana/dashboards");
    Files.writeString(
        dir.resolve("broken.json"),
        Files.readString(folder.resolve("lock.json"))
            .replace("\"layout\": \"le\"", "\"layout\": \"sideways\"")
            .replace("fillOpacity", "fillOpaque"));
    List<String> arguments = new ArrayList<>(List.of("check.mjs", "broken.json"));
    try (Stream<Path> files = Files.list(folder)) {
      files.forEach(file -> arguments.add(file.toString()));
    }
    Child.Result check = run("node", arguments);
    assertThat(check.out()).as(check.err()).contains("sideways", "fillOpaque");
    assertThat(check.out().lines()).allMatch(line -> line.matches("(broken\\.json| ).*"));
  }
}
