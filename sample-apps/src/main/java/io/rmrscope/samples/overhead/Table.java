package io.rmrscope.samples.overhead;

import io.rmrscope.samples.Markdown;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** The figures so far. Each is the median over the pairs, with their quartiles. */
final class Table {
  private final List<List<String>> rows = new ArrayList<>();

  Table() {
    rows.add(List.of("What", "With", "Median", "Quartiles", "Pairs", "From", "Goal", "Verdict"));
  }

  /** Adds each tool's ratio to no agent. */
  void ratios(String what, String unit, Samples samples, int column, Map<Arm, Goal> goals) {
    for (Arm arm : samples.tools()) {
      Goal goal = goals.getOrDefault(arm, Goal.NONE);
      ratio(what, arm, samples.of(arm, column), samples.of(Arm.NONE, column), unit, goal);
    }
  }

  /** Adds each tool's difference from no agent. */
  void differences(String what, String unit, Samples samples, int column, Map<Arm, Goal> goals) {
    for (Arm arm : samples.tools()) {
      Goal goal = goals.getOrDefault(arm, Goal.NONE);
      difference(what, arm, samples.of(arm, column), samples.of(Arm.NONE, column), unit, goal);
    }
  }

  void ratio(String what, Arm arm, Series with, Series base, String unit, Goal goal) {
    String from = number(with.median()) + " / " + number(base.median()) + " " + unit;
    add(what, arm, with.over(base), "x", from, goal);
  }

  void difference(String what, Arm arm, Series with, Series base, String unit, Goal goal) {
    String from = number(with.median()) + " - " + number(base.median()) + " " + unit;
    add(what, arm, with.minus(base), " " + unit, from, goal);
  }

  /** Adds a figure that has nothing to be compared with. */
  void value(String what, Arm arm, Series values, String unit) {
    add(what, arm, values, unit, "", Goal.NONE);
  }

  /** Adds ratios that have been worked out. */
  void ratio(String what, Arm arm, Series ratios, Goal goal) {
    add(what, arm, ratios, "x", "", goal);
  }

  private void add(String what, Arm arm, Series pairs, String unit, String from, Goal goal) {
    rows.add(
        List.of(
            what,
            arm.label,
            number(pairs.median()) + unit,
            number(pairs.percentile(25)) + " to " + number(pairs.percentile(75)),
            Integer.toString(pairs.values().size()),
            from,
            goal.text(),
            goal.verdict(pairs.median())));
  }

  private static String number(double value) {
    return Double.isFinite(value)
        ? BigDecimal.valueOf(value).round(new MathContext(3)).stripTrailingZeros().toPlainString()
        : "undefined";
  }

  String markdown() {
    return Markdown.table(rows, rows.get(0).size());
  }
}
