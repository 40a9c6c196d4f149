package io.rmrscope.compare;

import io.rmrscope.report.Units;
import java.util.List;
import java.util.Locale;

/** The words and figures that the table, the page and the gate share. */
final class Wording {
  /** What the rows of a load tool's figures stand under. */
  static final String LOAD = "As the load tool measured it";

  private Wording() {}

  static String sides(Comparison comparison) {
    return "A = %s, B = %s; mode %s, nodes %s"
        .formatted(
            side(comparison.a()), side(comparison.b()), comparison.mode(), comparison.nodes());
  }

  private static String side(Side side) {
    boolean inTurns = side.rounds() != Side.NO_TURNS;
    return "%s (%s)"
        .formatted(
            side.label(),
            inTurns ? counted(side.rounds(), "round") : counted(side.runs().size(), "run"));
  }

  static String kinds(Comparison.Lock lock) {
    if (lock.kindA().isEmpty() || lock.kindB().isEmpty()) {
      return lock.kindA() + lock.kindB() + ", only in " + (lock.kindA().isEmpty() ? "B" : "A");
    }
    return lock.kindA().equals(lock.kindB()) ? lock.kindA() : lock.kindA() + " -> " + lock.kindB();
  }

  static List<String> headings(Rules rules) {
    return List.of(
        "METRIC", "A", "B", "CHANGE", Units.percent(rules.confidence()) + " INTERVAL", "VERDICT");
  }

  static List<String> cells(Change change) {
    Metric metric = change.metric();
    return List.of(
        metric.toString(),
        value(metric, change.a()),
        value(metric, change.b()),
        change(change),
        interval(change),
        verdict(change));
  }

  static String verdict(Change change) {
    Object why =
        change.shortfall() != null && !change.fromTail() ? change.shortfall() : change.reason();
    return change.verdict() + (why == null ? "" : ": " + why);
  }

  static String change(Change change) {
    Change.Interval interval = change.interval();
    return interval == null ? "" : signed(change.metric(), interval, interval.estimate());
  }

  static String interval(Change change) {
    Change.Interval interval = change.interval();
    return interval == null
        ? ""
        : signed(change.metric(), interval, interval.low())
            + " to "
            + signed(change.metric(), interval, interval.high());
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
        "Waited is the sum of all waits: 1 s/s is one thread waiting all the time. RMRs, wait and"
            + " transfer (time spent moving cache lines) are means per passage, and hold is the"
            + " median."
            + (comparison.a().rounds() == Side.NO_TURNS ? " Fairness is 1 where it is even." : ""),
        "The intervals of all %s hold together with %s confidence."
            .formatted(counted(comparison.tests(), "test"), Units.percent(rules.confidence())),
        "Changes under %s are ignored. \"No difference\" rules out a change of %s."
            .formatted(Units.percent(rules.minEffect()), Units.percent(rules.resolution())));
  }

  static String counted(long count, String noun) {
    return count + " " + noun + (count == 1 ? "" : "s");
  }

  static String value(Metric metric, double value) {
    if (!Double.isFinite(value)) {
      return Units.UNAVAILABLE;
    }
    return switch (metric) {
      case TRANSFER, WAIT, WAIT_P99, HOLD, HOLD_P90, HOLD_P99, HOLD_MEAN, LOAD_P99 ->
          Units.nanos(value);
      case WAITED -> value == 0 ? "0" : Units.nanos(value) + "/s";
      case THROUGHPUT, LOAD_THROUGHPUT -> Units.decimal(value) + "/s";
      default -> Units.decimal(value);
    };
  }

  /** All three figures of a row have one notation: factors if any is beyond tenfold. */
  private static String signed(Metric metric, Change.Interval row, double change) {
    if (metric == Metric.TRANSFER) {
      return (Math.round(change) > 0 ? "+" : "") + Units.nanos(change);
    } else if (!metric.isRatio()) {
      double rounded = Math.rint(change * 100) / 100;
      return (rounded > 0 ? "+" : "") + Units.decimal(rounded);
    }
    if (row.high() >= 9) {
      return change >= 9999 ? ">x10,000" : "x" + Units.decimal(change < -0.995 ? 0 : change + 1);
    }
    return Math.abs(change) < 0.0005 ? "0%" : String.format(Locale.ROOT, "%+.1f%%", change * 100);
  }
}
