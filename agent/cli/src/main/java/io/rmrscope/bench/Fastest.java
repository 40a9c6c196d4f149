package io.rmrscope.bench;

import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.toList;

import io.rmrscope.report.Units;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;

/**
 * The fastest algorithm for one number of threads and length of critical section.
 *
 * @param algorithms more than one for a tie, by their medians
 */
record Fastest(int steps, int threads, List<String> algorithms, String text) {
  /** Medians that are closer are a tie, however steady the forks. */
  private static final double MIN_LEAD = 1.05;

  private static final int MAX_NAMED = 6;

  static List<Fastest> allOf(List<Row> rows) {
    return rows.stream()
        .sorted(Comparator.comparingDouble(Row::nanos))
        .collect(groupingBy(r -> List.of(r.steps(), r.threads()), LinkedHashMap::new, toList()))
        .values()
        .stream()
        .map(Fastest::of)
        .sorted(Comparator.comparingInt(Fastest::steps).thenComparingInt(Fastest::threads))
        .toList();
  }

  /** The first wins only if its slowest fork beat every fork of the others. */
  private static Fastest of(List<Row> byMedian) {
    Row best = byMedian.get(0);
    List<String> tied =
        byMedian.stream()
            .filter(
                row -> row.nanosMin() <= best.nanosMax() || row.nanos() < MIN_LEAD * best.nanos())
            .map(Row::algorithm)
            .toList();
    String text = best.algorithm();
    if (tied.size() > 1) {
      int unnamed = tied.size() - MAX_NAMED;
      text =
          "a tie: "
              + String.join(", ", tied.subList(0, Math.min(MAX_NAMED, tied.size())))
              + (unnamed > 0 ? " and " + unnamed + " more" : "");
    } else if (byMedian.size() > 1 && byMedian.stream().anyMatch(row -> row.forks() < 2)) {
      text += ", from one fork: no spread is known";
    } else if (byMedian.size() > 1) {
      Row next = byMedian.get(1);
      text +=
          ", x%s as fast as %s"
              .formatted(Units.decimal(next.nanos() / best.nanos()), next.algorithm());
    }
    return new Fastest(best.steps(), best.threads(), tied, text);
  }
}
