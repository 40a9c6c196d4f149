package io.rmrscope.samples.prediction;

import com.fasterxml.jackson.databind.JsonNode;
import io.rmrscope.samples.AgentJar;
import io.rmrscope.samples.Bounds;
import io.rmrscope.samples.Launcher;
import io.rmrscope.samples.Markdown;
import io.rmrscope.samples.ReportFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Runs each workload with no agent, to measure its loss, and under the agent, to predict it. */
@Command(
    name = "predict",
    showDefaultValues = true,
    description = "Plots the agent's transferNanos against the loss measured with no agent.")
public final class PredictCommand implements Callable<Integer> {
  @Mixin AgentJar agent = new AgentJar();

  @Option(names = "--workloads", split = ",", description = "Some of: ${COMPLETION-CANDIDATES}.")
  List<Sharing> workloads = List.of(Sharing.values());

  @Option(names = "--rounds", description = "Rounds of measuring with no agent.")
  int rounds = 150;

  @Option(names = "--millis", description = "How long the agent watches.")
  int millis = 15_000;

  @Option(names = "--out", description = "The folder for the plot and the reports.")
  Path out = Launcher.target().resolve("prediction");

  @Override
  public Integer call() throws IOException, InterruptedException {
    Bounds.check("--rounds", rounds, 1, 10_000);
    Bounds.check("--millis", millis, 1, 600_000);
    Files.createDirectories(out);
    List<Point> points = new ArrayList<>();
    List<Point> withWork = new ArrayList<>();
    for (Sharing sharing : workloads) {
      System.err.println(sharing.title);
      Point point = run(sharing);
      points.add(point);
      if (sharing.work > 0) {
        withWork.add(point);
      }
    }
    Path plot = Files.writeString(out.resolve("prediction.svg"), Scatter.of(points));
    System.out.println(table(points));
    summarize("All", points);
    summarize("With work between passages", withWork);
    System.out.println("The plot: " + plot);
    return 0;
  }

  private static void summarize(String title, List<Point> points) {
    if (points.size() > 1) {
      System.out.printf(
          Locale.ROOT,
          "%s: %d of %d within a factor of 3, and %d within 1.5."
              + " Rank correlation %.2f, and %.2f in transfers per passage.%n",
          title,
          points.stream().filter(point -> point.factor() <= 3).count(),
          points.size(),
          points.stream().filter(point -> point.factor() <= 1.5).count(),
          Point.rankCorrelation(points),
          Point.rankCorrelationAtOneCost(points));
    }
  }

  /**
   * The agent is given the cost that held during the measuring. It writes one report, at the end,
   * since on two CPUs the writing would keep the threads apart.
   */
  private Point run(Sharing sharing) throws IOException, InterruptedException {
    String[] figures =
        Launcher.output(Launcher.java(List.of(), WithoutAgent.class, sharing, rounds))
            .split(" ", -1);
    double cost = Double.parseDouble(figures[1]);
    String name = sharing.name().toLowerCase(Locale.ROOT);
    Path report = out.resolve(name + ".json");
    Files.deleteIfExists(report);
    String options =
        String.format(Locale.ROOT, "port=off,interval=1h,transfer=%.1f,report=%s", cost, report);
    List<String> jvm = List.of(agent.javaagent(options));
    Launcher.output(Launcher.java(jvm, WithAgent.class, sharing, millis));
    return new Point(
        sharing.title,
        cost,
        mean(report, "/rmr/line/mean"),
        mean(report, "/transferNanos"),
        Double.parseDouble(figures[0]));
  }

  /** Over the passages of all the report's locks. */
  private static double mean(Path report, String figure) throws IOException {
    double sum = 0;
    double passages = 0;
    for (JsonNode lock : ReportFile.read(report).json().required("locks")) {
      sum += lock.at(figure).asDouble() * lock.path("acquisitions").asDouble();
      passages += lock.path("acquisitions").asDouble();
    }
    return sum / passages;
  }

  private static String table(List<Point> points) {
    List<List<String>> rows = new ArrayList<>();
    rows.add(List.of("#", "Workload", "Transfer", "`line`", "Predicted", "Measured", "Factor"));
    for (Point point : points) {
      rows.add(
          List.of(
              Integer.toString(rows.size()),
              point.title(),
              Math.round(point.costNanos()) + " ns",
              String.format(Locale.ROOT, "%.1f", point.line()),
              Math.round(point.predicted()) + " ns",
              Math.round(point.measured()) + " ns",
              String.format(Locale.ROOT, "%.1f", point.factor())));
    }
    return Markdown.table(rows, 2);
  }
}
