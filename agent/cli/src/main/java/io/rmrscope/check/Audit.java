package io.rmrscope.check;

import io.rmrscope.command.LockTitle;
import io.rmrscope.command.Marks;
import io.rmrscope.command.Paragraph;
import io.rmrscope.command.TextTable;
import io.rmrscope.findings.Culprit;
import io.rmrscope.findings.Hangs;
import io.rmrscope.findings.Ranked;
import io.rmrscope.report.Hang;
import io.rmrscope.report.LockReport;
import io.rmrscope.report.Model;
import io.rmrscope.report.Report;
import io.rmrscope.report.Units;
import io.rmrscope.text.Printable;
import java.io.PrintWriter;
import java.math.BigDecimal;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;

/** Holds one report to its rules. What could not be measured fails: it must not pass for ever. */
final class Audit {
  private static final int NAMES_SHOWN = 5;

  private final Report report;
  private final TextTable table =
      new TextTable().left("RESULT", "METRIC").right("VALUE", "BUDGET").left("LOCK");
  private final Set<String> notes = new LinkedHashSet<>();
  private int checks;
  private int failures;

  Audit(Report report, List<Rule> rules) {
    this.report = report;
    if (!report.agent().tracing()) {
      fail("A fault in the agent turned tracing off, so the figures are partial.");
    }
    List<LockReport> locks = Ranked.costliestFirst(report).stream().map(Ranked::lock).toList();
    for (Rule rule : rules) {
      List<LockReport> matching = locks.stream().filter(rule::matches).toList();
      if (matching.isEmpty()) {
        fail("No lock's name contains " + Printable.quote(rule.text()) + ". " + someOf(locks));
      } else {
        rule.limits().forEach(limit -> apply(limit, matching, rule));
        matching.forEach(this::refuseHangs);
      }
    }
  }

  boolean passed() {
    return failures == 0;
  }

  void print(PrintWriter out) {
    if (table.lines().size() > 1) {
      out.println(table);
    }
    notes.forEach(note -> Paragraph.print(out, "", note));
    String method = " (mode=" + report.mode() + ", nodes=" + report.nodes().kind() + ")";
    out.println(
        passed()
            ? "Passed: " + Units.counted(checks, "check") + method
            : "FAILED: " + failures + " of " + Units.counted(checks, "check") + method);
  }

  private void apply(Limit limit, List<LockReport> locks, Rule rule) {
    int before = checks;
    for (LockReport lock : locks) {
      Gauge.Figure figure = limit.gauge().read().apply(report, lock);
      if (figure != null) {
        judge(limit, lock, figure);
      } else if (lock.counts().acquisitions() > 0
          && (lock.kind() == LockReport.Kind.LOCK || !limit.gauge().traced())) {
        row("UNKNOWN", limit, Units.UNAVAILABLE, lock);
        fail(
            "%s was not measured for %s. %s"
                .formatted(limit.gauge().name(), LockTitle.of(lock), why(lock)));
      }
    }
    if (checks == before) {
      fail(
          "No lock that matches %s has %s. %s"
              .formatted(Printable.quote(rule.text()), limit.gauge().name(), why(locks.get(0))));
    }
  }

  private void judge(Limit limit, LockReport lock, Gauge.Figure figure) {
    Gauge gauge = limit.gauge();
    boolean over = figure.value() > limit.most();
    String value = gauge.format(figure.value());
    if (over && value.equals(gauge.format(limit.most()))) {
      value = BigDecimal.valueOf(figure.value()).stripTrailingZeros().toPlainString();
      value += gauge.isTime() ? " ns" : "";
    }
    row(over ? "OVER" : "ok", limit, value + (figure.sure() ? "" : Marks.UNCERTAIN), lock);
    checks++;
    if (over) {
      failures++;
      explain(gauge, lock);
    }
    if (!figure.sure()) {
      notes.add(
          "? marks a figure that too few passages were traced to know. mode=exact traces all.");
    }
    if (gauge.name().startsWith("rmr.") && lock.counts().unresolved() > 0) {
      notes.add(LockTitle.of(lock) + " has unresolved accesses, so its RMRs may be too low.");
    }
  }

  /** Says where to look. */
  private void explain(Gauge gauge, LockReport lock) {
    for (Model model : Model.ALL) {
      if (gauge.name().startsWith("rmr." + model.id())) {
        lock.variables().stream()
            .max(Comparator.comparingLong(variable -> variable.remote(model)))
            .ifPresent(
                variable ->
                    notes.add(
                        "The variable of %s with the most %s references is %s."
                            .formatted(LockTitle.of(lock), model.id(), variable.name())));
        return;
      }
    }
    Culprit.inCode(lock)
        .ifPresent(
            culprit ->
                notes.add(
                    "Of the time waited for %s, %s is down to %s."
                        .formatted(LockTitle.of(lock), culprit.percent(), culprit.text())));
  }

  /** Waits that never end are in no percentile. */
  private void refuseHangs(LockReport lock) {
    for (Hang hang : Hangs.of(report)) {
      if (hang.locks().contains(lock.key().name())) {
        fail("%s is hung (%s). See the report.".formatted(lock.key().name(), hang.kind().id()));
      }
    }
  }

  private String why(LockReport lock) {
    if (lock.counts().acquisitions() == 0) {
      return "It was never taken.";
    } else if (lock.kind() != LockReport.Kind.LOCK) {
      return "A " + lock.kind().name().toLowerCase(Locale.ROOT) + " has only its waits measured.";
    }
    return report.mode().equals("exact")
        ? "The report's blind spots say why."
        : "Run the agent with mode=exact.";
  }

  private static String someOf(List<LockReport> locks) {
    List<String> names = locks.stream().map(lock -> lock.key().name()).distinct().toList();
    return names.isEmpty()
        ? "The report has no locks."
        : "The report has "
            + String.join(", ", names.subList(0, Math.min(NAMES_SHOWN, names.size())))
            + (names.size() > NAMES_SHOWN
                ? " and " + (names.size() - NAMES_SHOWN) + " more."
                : ".");
  }

  private void row(String result, Limit limit, String value, LockReport lock) {
    Gauge gauge = limit.gauge();
    table.row(result, gauge.name(), value, gauge.format(limit.most()), LockTitle.of(lock));
  }

  private void fail(String why) {
    notes.add(why);
    checks++;
    failures++;
  }
}
