package io.rmrscope.ab;

import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.rmrscope.report.Units;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;

/** What a reader should know about the load tool's figures, and those figures run by run. */
record LoadNotes(ServerOptions server, List<Arm> arms, List<Rounds.Run> runs) {

  List<String> lines() {
    List<String> lines = new ArrayList<>();
    List<LoadFigures> all = figures(runs);
    if (server.load == null) {
      return lines;
    } else if (runs.stream().allMatch(run -> Double.isNaN(run.figure()))) {
      return List.of(
          "The load printed no summary of wrk, hey or ApacheBench, so the verdict rests on the"
              + " locks alone. --figure reads another tool's throughput.");
    }
    all.stream()
        .filter(figures -> Double.isNaN(figures.p99Nanos()))
        .findFirst()
        .ifPresent(figures -> lines.add(figures.tool().noP99));
    if (all.stream().anyMatch(figures -> figures.failed() > 0)) {
      lines.add(
          "Some requests FAILED: %s. They are left out of the throughput, and can flatter p99."
              .formatted(arms.stream().map(this::failures).collect(joining(", "))));
    }
    if (server.warmUpLoad == null) {
      lines.add("The load's figures include the JVM's warm-up, which --warm-up-load leaves out.");
    }
    return lines;
  }

  void write(ObjectNode root) {
    if (server.load == null) {
      return;
    }
    ObjectNode json = root.putObject("load").put("command", server.load);
    lines().forEach(json.putArray("notes")::add);
    ArrayNode list = json.putArray("runs");
    for (Rounds.Run run : runs) {
      LoadFigures figures = run.load();
      if (figures != null) {
        list.addObject()
            .put("arm", run.arm().folder())
            .put("tool", figures.tool().title)
            .put("requestsPerSecond", figures.perSecond())
            .put(
                "p99Nanos",
                Double.isNaN(figures.p99Nanos()) ? null : Math.round(figures.p99Nanos()))
            .put("requests", Math.round(figures.requests()))
            .put("failed", Math.round(figures.failed()));
      }
    }
  }

  private String failures(Arm arm) {
    List<LoadFigures> own = figures(runs.stream().filter(run -> run.arm().equals(arm)).toList());
    return "%s of %s with %s"
        .formatted(
            Units.count(own.stream().mapToDouble(LoadFigures::failed).sum()),
            Units.count(own.stream().mapToDouble(LoadFigures::requests).sum()),
            arm.folder());
  }

  private static List<LoadFigures> figures(List<Rounds.Run> runs) {
    return runs.stream().map(Rounds.Run::load).filter(Objects::nonNull).toList();
  }
}
