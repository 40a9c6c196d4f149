package io.rmrscope.compare;

import io.rmrscope.report.Units;
import java.util.List;
import java.util.Locale;

/** The words and figures that the table, the page and the gate share. */
final class Wording {
  private Wording() {}

  static String sides(Comparison comparison) {
    return "A = %s, B = %s; mode %s, nodes %s"
        .formatted(
            side(comparison.a()), side(comparison.b()), comparison.mode(), comparison.nodes());
  }

  private static String side(Side side) {
    return side.label() + " (" + counted(side.runs().size(), "run") + ")";
  }

  static String kinds(Comparison.Lock lock) {
    return lock.kindA().equals(lock.kindB()) ? lock.kindA() : lock.kindA() + " -> " + lock.kindB();
  }

  static List<String> headings(Rules rules) {
    return List.of(
        "METRIC", "A", "B", "CHANGE", Units.percent(rules.confidence()) + " INTERVAL", "VERDICT");
  }

  static List<String> cells(Change change) {
    Metric metric = change.metric();
    Change.Interval interval = change.interval();
    return List.of(
        metric.toString(),
        value(metric, change.a()),
        value(metric, change.b()),
        change(change),
        interval == null
            ? ""
            : signed(metric, interval.low()) + " to " + signed(metric, interval.high()),
        change.verdict() + (change.reason() == null ? "" : ": " + change.reason()));
  }

  static String change(Change change) {
    Change.Interval interval = change.interval();
    return interval == null ? "" : signed(change.metric(), interval.estimate());
  }

  static String tally(Comparison comparison) {
    return "B against A: %d better, %d worse, %d no difference, %d not enough data."
        .formatted(
            comparison.count(Verdict.BETTER),
            comparison.count(Verdict.WORSE),
            comparison.count(Verdict.NO_DIFFERENCE),
            comparison.count(Verdict.NOT_ENOUGH_DATA));
  }

  static List<String> legend(Comparison comparison) {
    Rules rules = comparison.rules();
    return List.of(
        "RMRs and wait are means per passage, and hold is the median.",
        "Transfer is the estimated time that a mean passage spends moving cache lines.",
        "Fairness is Jain's index of the threads' acquisitions, where 1 is even.",
        "The intervals of all %s hold together with %s confidence."
            .formatted(counted(comparison.tests(), "test"), Units.percent(rules.confidence())),
        "Changes under %s are ignored. \"No difference\" rules out a change of %s."
            .formatted(Units.percent(rules.minEffect()), Units.percent(rules.resolution())));
  }

  static String counted(long count, String noun) {
    return count + " " + noun + (count == 1 ? "" : "s");
  }

  private static String value(Metric metric, double value) {
    if (!Double.isFinite(value)) {
      return Units.UNAVAILABLE;
    }
    return switch (metric) {
      case TRANSFER, WAIT, HOLD, HOLD_P90, HOLD_P99, HOLD_MEAN -> Units.nanos(value);
      case THROUGHPUT -> Units.decimal(value) + "/s";
      default -> Units.decimal(value);
    };
  }

  private static String signed(Metric metric, double change) {
    if (metric == Metric.TRANSFER) {
      return (Math.round(change) > 0 ? "+" : "") + Units.nanos(change);
    } else if (!metric.isRatio()) {
      double rounded = Math.rint(change * 100) / 100;
      return (rounded > 0 ? "+" : "") + Units.decimal(rounded);
    }
    if (change >= 9) {
      return change >= 9999 ? ">x10,000" : "x" + Units.decimal(change + 1);
    }
    return Math.abs(change) < 0.0005 ? "0%" : String.format(Locale.ROOT, "%+.1f%%", change * 100);
  }
}
