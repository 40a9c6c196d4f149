package io.rmrscope.report;

import static java.util.stream.Collectors.joining;

import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Merges the reports of several runs or hosts into one. */
public final class Reports {
  private Reports() {}

  /**
   * Adds up counts and histograms entry by entry, as {@link Aliases} pairs them. The merged
   * duration is the time during which at least one of the runs was going.
   *
   * @throws BadReportException if there are none, or they differ in mode or kind of node
   */
  public static Report merge(List<Report> reports) {
    Aliases aliases = new Aliases(reports);
    ReportMerge merge = new ReportMerge();
    reports.forEach(report -> merge.add(aliases.rename(report)));
    return merge.result();
  }

  /** Merges all but the entries. */
  static Report outline(List<Report> reports) {
    if (reports.isEmpty()) {
      throw new BadReportException("there is no report to merge");
    }
    Report first = reports.get(0);
    requireSame(reports, "mode", Report::mode);
    requireSame(reports, "kind of node", report -> report.nodes().kind());
    String arms = distinct(reports, Report::arm, " + ");
    String notes = distinct(reports, report -> report.nodes().note(), "; ");
    int nodes = reports.stream().mapToInt(report -> report.nodes().count()).max().orElse(0);
    return new Report(
        first.mode(),
        new Report.Nodes(
            first.nodes().kind(), nodes, notes.isEmpty() ? null : notes, lineModel(reports)),
        arms.isEmpty() ? null : arms,
        run(reports),
        agent(reports),
        List.of(),
        joined(reports, Report::hangs),
        blindSpots(reports),
        Turns.joined(reports.stream().flatMap(report -> report.turns().stream()).toList()));
  }

  /** The costs of a transfer are left out where the runs differ in them. */
  private static @Nullable LineModel lineModel(List<Report> reports) {
    List<LineModel> models =
        reports.stream().map(r -> r.nodes().line()).filter(Objects::nonNull).distinct().toList();
    if (models.size() <= 1) {
      return models.isEmpty() ? null : models.get(0);
    }
    List<String> kinds = models.stream().map(LineModel::nodes).distinct().toList();
    if (kinds.size() > 1) {
      throw new BadReportException(
          "cannot merge reports that differ in the line model's kind of node (%s): give all or none of the runs the option nodes"
              .formatted(String.join(" and ", kinds)));
    }
    int bytes = models.stream().mapToInt(LineModel::bytes).max().orElseThrow();
    return new LineModel(kinds.get(0), bytes, Map.of(), models.get(0).measured());
  }

  /** Null if no report has the list. */
  private static <T> @Nullable List<T> joined(
      List<Report> reports, Function<Report, @Nullable List<T>> of) {
    List<List<T>> lists = reports.stream().map(of).filter(Objects::nonNull).toList();
    return lists.isEmpty() ? null : lists.stream().flatMap(List::stream).toList();
  }

  private static @Nullable List<String> blindSpots(List<Report> reports) {
    List<String> all = joined(reports, Report::blindSpots);
    if (all == null) {
      return null;
    }
    Set<String> spots = new LinkedHashSet<>(all);
    if (reports.stream().anyMatch(report -> report.blindSpots() == null)) {
      spots.add("An earlier rmrscope, which saw no holder, hang, semaphore or pool, wrote a part.");
    }
    return List.copyOf(spots);
  }

  private static void requireSame(List<Report> reports, String what, Function<Report, String> of) {
    if (reports.stream().map(of).distinct().count() > 1) {
      throw new BadReportException(
          "cannot merge reports that differ in %s (%s): their counts mean different things"
              .formatted(what, distinct(reports, of, " and ")));
    }
  }

  private static String distinct(
      List<Report> reports, Function<Report, @Nullable String> of, String separator) {
    return reports.stream()
        .map(of)
        .filter(text -> text != null && !text.isEmpty())
        .distinct()
        .collect(joining(separator));
  }

  private static Report.Run run(List<Report> reports) {
    List<Report.Run> runs =
        reports.stream()
            .map(Report::run)
            .sorted(Comparator.comparingLong(Report.Run::startMillis))
            .toList();
    long covered = 0;
    long reached = 0;
    for (Report.Run run : runs) {
      long end = Math.addExact(run.startMillis(), run.durationMillis());
      covered += Math.max(0, end - Math.max(reached, run.startMillis()));
      reached = Math.max(reached, end);
    }
    return new Report.Run(
        distinct(reports, report -> report.run().version(), ", "),
        distinct(reports, report -> report.run().jvm(), ", "),
        0,
        runs.stream().mapToInt(Report.Run::cpus).max().orElse(0),
        runs.stream().mapToLong(Report.Run::startMillis).filter(t -> t > 0).min().orElse(0),
        covered);
  }

  private static Report.AgentState agent(List<Report> reports) {
    List<Report.AgentState> agents = reports.stream().map(Report::agent).toList();
    Map<String, Long> dropped = new TreeMap<>();
    Set<String> notices = new LinkedHashSet<>();
    for (Report.AgentState agent : agents) {
      agent.dropped().forEach((limit, count) -> dropped.merge(limit, count, Math::addExact));
      notices.addAll(agent.notices());
    }
    return new Report.AgentState(
        agents.stream().allMatch(Report.AgentState::tracing),
        LockMerge.sum(agents, Report.AgentState::classesWoven),
        LockMerge.sum(agents, Report.AgentState::errors),
        dropped,
        List.copyOf(notices),
        agents.stream()
            .map(Report.AgentState::probeCost)
            .filter(Objects::nonNull)
            .max(Comparator.comparingLong(Report.ProbeCost::passageNanos))
            .orElse(null));
  }
}
