package io.rmrscope.released;

import static org.assertj.core.api.Assertions.assertThat;

import com.acme.released.Empty;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.rmrscope.testing.Child;
import io.rmrscope.testing.Jvm;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** Tries the options and command lines that a release's docs gave, on a build. */
record Usage(Build build, Release release) {
  private enum Source {
    ARGUMENTS,
    PROPERTIES,
    ENVIRONMENT,
    CONFIG_FILE
  }

  /** Starts the agent once for each column of values, taking turns between the sources. */
  void assertOptionsAreAccepted() throws IOException {
    List<List<String>> lines = release.lines("options.txt");
    Source[] sources = Source.values();
    int values = lines.stream().mapToInt(line -> line.size() - 1).max().orElseThrow();
    try (MockCollector collector = new MockCollector()) {
      for (int run = 0; run < Math.max(values, sources.length); run++) {
        Map<String, String> options = new LinkedHashMap<>();
        for (List<String> line : lines) {
          String value = line.get(1 + run % (line.size() - 1));
          options.put(line.get(0), value.replace("$COLLECTOR", collector.url()));
        }
        assertAccepted(sources[run % sources.length], options);
      }
    }
    for (Source source : sources) {
      try (Child child = launch(source, Map.of("port", "off", "noSuchOption", "1"))) {
        assertThat(child.await().exit()).as("exit after a bad option in %s", source).isNotZero();
      }
    }
  }

  private void assertAccepted(Source source, Map<String, String> options) throws IOException {
    try (Child child = launch(source, options)) {
      child.await().assertSuccess();
      String pid = Long.toString(child.process().pid());
      Path report = build.dir().resolve(options.get("report").replace("%p", pid));
      assertThat(new ObjectMapper().readTree(report.toFile()).path("arm").asText())
          .as("arm from %s", source)
          .isEqualTo(options.get("arm"));
    }
  }

  /** Under {@code strict}, an option that the agent does not accept stops the JVM. */
  private Child launch(Source source, Map<String, String> options) throws IOException {
    List<String> pairs = options.entrySet().stream().map(Object::toString).toList();
    List<String> command = new ArrayList<>(List.of(Jvm.JAVA.toString(), "-XX:TieredStopAtLevel=1"));
    Map<String, String> environment = new HashMap<>();
    String agent = "-javaagent:" + build.agentJar() + "=strict";
    switch (source) {
      case ARGUMENTS -> agent += "," + String.join(",", pairs);
      case PROPERTIES -> pairs.forEach(pair -> command.add("-Drmrscope." + pair));
      case ENVIRONMENT -> options.forEach((key, value) -> environment.put(variable(key), value));
      case CONFIG_FILE -> {
        Files.write(build.dir().resolve("agent.properties"), pairs);
        agent += ",config=agent.properties";
      }
    }
    command.addAll(List.of(agent, "-cp", Jvm.classPathOf(Empty.class), Empty.class.getName()));
    return new Child(build.dir(), command, environment);
  }

  private static String variable(String key) {
    return "RMRSCOPE_" + key.replaceAll("([A-Z])", "_$1").toUpperCase(Locale.ROOT);
  }

  void assertCommandsSucceed() throws IOException {
    try (Child shop = build.shop(release, Scenario.EXACT.options())) {
      String url = Build.url(shop);
      for (List<String> line : release.lines("commands.txt")) {
        String[] args =
            line.stream()
                .map(word -> word.replace("$URL", url))
                .map(word -> word.replace("$PORT", url.substring(url.lastIndexOf(':') + 1)))
                .map(word -> word.replace("$REPORTS", release.reports().toString()))
                .toArray(String[]::new);
        assertThat(build.command(args)).as("output of %s", line).isNotBlank();
      }
    }
  }
}
