package io.rmrscope.samples.turns;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.rmrscope.samples.AgentJar;
import io.rmrscope.samples.Bounds;
import io.rmrscope.samples.Launcher;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Repeats one live experiment whose answer is known, with default options, and counts verdicts. */
@Command(
    name = "verdicts",
    showDefaultValues = true,
    description = "Counts compare's verdicts on two sides that take turns under a drifting load.")
public final class VerdictsCommand implements Callable<Integer> {
  @Mixin AgentJar agent = new AgentJar();

  @Option(names = "--runs", description = "How many experiments, each in a fresh JVM.")
  int runs = 10;

  @Option(names = "--seconds", description = "How long each lasts.")
  int seconds = 60;

  @Option(
      names = "--planted",
      description = "The percent of throughput that the second side loses.")
  int planted = 10;

  @Option(names = "--out", description = "The folder for the reports.")
  Path out = Launcher.target().resolve("verdicts");

  @Override
  public Integer call() throws IOException, InterruptedException {
    Bounds.check("--runs", runs, 1, 10_000);
    Bounds.check("--seconds", seconds, 1, 3_600);
    Bounds.check("--planted", planted, 0, 90);
    Files.createDirectories(out);
    int withVerdict = 0;
    int slower = 0;
    for (int run = 1; run <= runs; run++) {
      JsonNode metrics = compare(experiment(run)).requiredAt("/comparisons/0/locks/0/metrics");
      List<String> verdicts = verdicts(metrics);
      System.out.printf(
          Locale.ROOT,
          "%d: throughput %+.1f%%, %s; %s%n",
          run,
          100
              * (metrics.at("/throughput/b").asDouble() / metrics.at("/throughput/a").asDouble()
                  - 1),
          metrics.at("/throughput/verdict").asText(),
          verdicts);
      withVerdict += verdicts.isEmpty() ? 0 : 1;
      slower += verdicts.contains("throughput worse") ? 1 : 0;
    }
    System.out.printf(
        Locale.ROOT,
        "Planted %d%%. Of %d runs, %d called something better or worse, and %d called throughput worse.%n",
        planted,
        runs,
        withVerdict,
        slower);
    return 0;
  }

  private Path experiment(int run) throws IOException, InterruptedException {
    Path report = out.resolve("planted-" + planted + "-run-" + run + ".json");
    String swap = "swap=" + DriftingLoad.class.getName() + ":jdk/jdk";
    List<String> jvm = List.of(agent.javaagent("port=off," + swap + ",report=" + report));
    Launcher.output(Launcher.java(jvm, DriftingLoad.class, seconds, planted / 100.0));
    return report;
  }

  private JsonNode compare(Path report) throws IOException, InterruptedException {
    String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
    ProcessBuilder command =
        new ProcessBuilder(
            java, "-jar", agent.path().toString(), "compare", report.toString(), "--json");
    command.redirectError(ProcessBuilder.Redirect.INHERIT);
    return new ObjectMapper().readTree(Launcher.output(command));
  }

  private static List<String> verdicts(JsonNode metrics) {
    List<String> verdicts = new ArrayList<>();
    for (Map.Entry<String, JsonNode> metric : metrics.properties()) {
      String verdict = metric.getValue().path("verdict").asText();
      if (verdict.equals("better") || verdict.equals("worse")) {
        verdicts.add(metric.getKey() + " " + verdict);
      }
    }
    return verdicts;
  }
}
