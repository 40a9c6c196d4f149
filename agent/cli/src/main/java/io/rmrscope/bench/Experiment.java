package io.rmrscope.bench;

import io.rmrscope.command.BadInputException;
import io.rmrscope.launch.OwnJar;
import io.rmrscope.launch.Progress;
import io.rmrscope.launch.Results;
import io.rmrscope.launch.Supervisor;
import io.rmrscope.report.LockReport;
import io.rmrscope.report.Report;
import io.rmrscope.report.ReportJson;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/**
 * Measures a grid in child JVMs. Each algorithm is timed in JVMs of its own with no agent, so that
 * the compiler sees one lock, as in an application. Each thread count and length is traced in a JVM
 * of its own, so that each algorithm has one entry in the report.
 */
final class Experiment {
  private final Grid grid;
  private final Path folder;
  private final Supervisor supervisor;
  private final PrintWriter err;
  private final Map<Grid.Point, List<Double>> times = new HashMap<>();
  private final Map<Grid.Point, LockReport.Rmr> counts = new HashMap<>();
  private String nodeKind = "";

  Experiment(Grid grid, Path folder, Supervisor supervisor, PrintWriter err) {
    this.grid = grid;
    this.folder = folder;
    this.supervisor = supervisor;
    this.err = err;
  }

  /** Returns the points that have both a time and counts: all of them, unless interrupted. */
  List<Row> run(int forks, String nodes) throws IOException, InterruptedException {
    int tracedRuns = grid.threads().size() * grid.steps().size();
    Progress progress = new Progress(err, tracedRuns + forks * grid.algorithms().size());
    Files.createDirectories(folder.resolve("reports"));
    for (int steps : grid.steps()) {
      for (int threads : grid.threads()) {
        trace(threads, steps, nodes, progress);
      }
    }
    for (int fork = 1; fork <= forks; fork++) {
      for (String algorithm : grid.algorithms()) {
        time(algorithm, fork, progress);
      }
    }
    Files.deleteIfExists(log());
    List<Row> rows = new ArrayList<>();
    for (Grid.Point point : grid.points()) {
      List<Double> nanos = times.get(point);
      LockReport.Rmr rmr = counts.get(point);
      if (nanos != null && rmr != null) {
        rows.add(Row.of(point, nanos, rmr));
      }
    }
    return rows;
  }

  /** The kind of node that the traced runs used. */
  String nodeKind() {
    return nodeKind;
  }

  private void trace(int threads, int steps, String nodes, Progress progress)
      throws IOException, InterruptedException {
    Grid part = grid.only(threads, steps);
    Path file = folder.resolve("reports/threads-" + threads + "-steps-" + steps + ".json");
    List<String> agent = OwnJar.asAgent("mode=exact,nodes=" + nodes, file);
    if (!child(
        "tracing threads=" + threads + " steps=" + steps, agent, part.arguments(), progress)) {
      Files.deleteIfExists(file);
      return;
    }
    Report report = ReportJson.read(file);
    nodeKind = report.nodes().kind();
    for (Grid.Point point : part.points()) {
      List<LockReport.Rmr> found =
          report.locks().stream()
              .filter(lock -> Subject.isEntryOf(point.algorithm(), lock.key()))
              .map(LockReport::rmr)
              .filter(Objects::nonNull)
              .filter(rmr -> rmr.dsm().getTotalCount() > 0)
              .toList();
      if (found.size() != 1 || !report.agent().tracing()) {
        throw failure(file + " does not hold one fully traced entry for " + point.algorithm());
      }
      counts.put(point, found.get(0));
    }
  }

  private void time(String algorithm, int fork, Progress progress)
      throws IOException, InterruptedException {
    Grid part = grid.only(algorithm);
    List<String> arguments = new ArrayList<>(part.arguments());
    arguments.add("--warm-up");
    if (!child("timing " + algorithm + ", fork " + fork, List.of(), arguments, progress)) {
      return;
    }
    List<Double> nanos =
        Supervisor.tail(log())
            .lines()
            .filter(line -> line.startsWith(WorkerCommand.PREFIX))
            .map(line -> Double.valueOf(line.substring(WorkerCommand.PREFIX.length())))
            .toList();
    List<Grid.Point> points = part.points();
    if (nanos.size() != points.size()) {
      throw failure("the JVM that timed " + algorithm + " did not report every point");
    }
    for (int i = 0; i < points.size(); i++) {
      times.computeIfAbsent(points.get(i), unused -> new ArrayList<>()).add(nanos.get(i));
    }
  }

  /** Returns false if the user has interrupted. */
  private boolean child(String what, List<String> jvm, List<String> arguments, Progress progress)
      throws IOException, InterruptedException {
    if (supervisor.interrupted()) {
      return false;
    }
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(jvm);
    command.addAll(List.of("-jar", OwnJar.path().toString(), WorkerCommand.NAME));
    command.addAll(arguments);
    ProcessBuilder builder = new ProcessBuilder(command);
    // An agent that came in through the environment would trace the untraced runs.
    builder.environment().keySet().removeIf(name -> name.matches("RMRSCOPE_.*|.*JAVA_.*OPTIONS"));
    int exit = supervisor.run(builder, log(), null, progress, what).exit();
    if (exit != 0 && !supervisor.interrupted()) {
      throw failure("the JVM for " + what + " ended with exit code " + exit);
    }
    return !supervisor.interrupted();
  }

  private BadInputException failure(String message) throws IOException {
    Results.showLog(log(), err);
    return new BadInputException(message);
  }

  private Path log() {
    return folder.resolve("child.log");
  }
}
