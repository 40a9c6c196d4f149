package io.rmrscope.findings;

import io.rmrscope.report.LockReport;
import io.rmrscope.report.Report;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What a report comes to. Its texts quote names from the report, so escape them for the output.
 *
 * @param problem whether anything is hung, or some lock needs a look
 * @param hangs a sentence for each, in the order of {@link Hangs#of}
 * @param verdict how many locks need a look
 * @param lead the headline of the first finding that is a problem and no hang
 * @param blindSpots a sentence for each kind of waiting that the verdict does not cover
 */
public record Summary(
    boolean problem,
    List<String> hangs,
    String verdict,
    @Nullable String lead,
    List<String> blindSpots) {

  public static Summary of(Report report) {
    return of(report, Ranked.costliestFirst(report));
  }

  /** For a caller that has already ranked the report's entries. */
  public static Summary of(Report report, List<Ranked> ranked) {
    List<String> hangs = Hangs.of(report).stream().map(Hangs::headline).toList();
    List<String> blindSpots =
        Objects.requireNonNullElseGet(report.blindSpots(), () -> ofEarlierRelease(report));
    List<Ranked> problems = ranked.stream().filter(Ranked::hasProblem).toList();
    String lead =
        problems.stream()
            .map(entry -> entry.findings().get(0))
            .filter(finding -> !finding.kind().hang())
            .map(Finding::headline)
            .findFirst()
            .orElse(null);
    String verdict;
    if (!problems.isEmpty()) {
      verdict =
          "%d of %d %s %s a look."
              .formatted(
                  problems.size(),
                  ranked.size(),
                  ranked.size() == 1 ? "lock" : "locks",
                  problems.size() == 1 ? "needs" : "need");
    } else if (!hangs.isEmpty()) {
      verdict = "No other lock shows a problem.";
    } else if (ranked.isEmpty()) {
      verdict = "No lock was seen to be taken.";
    } else {
      verdict = blindSpots.isEmpty() ? "Nothing to fix." : "Nothing to fix in what this run saw.";
    }
    return new Summary(!hangs.isEmpty() || !problems.isEmpty(), hangs, verdict, lead, blindSpots);
  }

  /** All of it, in the order in which to read it. */
  public List<String> sentences() {
    return Stream.of(hangs, List.of(verdict), Stream.ofNullable(lead).toList(), blindSpots)
        .flatMap(List::stream)
        .toList();
  }

  private static List<String> ofEarlierRelease(Report report) {
    List<String> spots = new ArrayList<>();
    spots.add(
        "The rmrscope that wrote this report did not look for holders, hangs, semaphores or pools.");
    if (report.locks().stream().noneMatch(lock -> lock.kind() == LockReport.Kind.MONITOR)) {
      spots.add("It saw synchronized blocks only with the option monitors=true.");
    }
    return List.copyOf(spots);
  }
}
