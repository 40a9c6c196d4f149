package io.rmrscope.cli;

import io.rmrscope.command.LockTitle;
import io.rmrscope.command.Marks;
import io.rmrscope.command.TextTable;
import io.rmrscope.findings.Findings;
import io.rmrscope.findings.Ranked;
import io.rmrscope.report.Distribution;
import io.rmrscope.report.LockReport;
import io.rmrscope.report.Model;
import io.rmrscope.report.Units;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The table of {@code report --wide}, with a row for each lock, and the legend for what it shows.
 */
final class LockRows {
  private static final String INFERRED = "*";

  private record Figure(String heading, Function<Ranked, String> cell) {}

  private final List<Ranked> locks;
  private final List<Figure> figures = new ArrayList<>();
  private final Map<String, String> legend = new LinkedHashMap<>();

  LockRows(List<Model> models, List<Ranked> locks) {
    this.locks = locks;
    add(
        "ACQUIRED",
        lock -> lock.counts().contendedOnly() ? "n/a" : Units.count(lock.counts().acquisitions()));
    figures.add(new Figure("WAITED", entry -> Marks.waited(entry.waited())));
    legend.put("WAITED", "the time for which threads were kept out by another thread, added up");
    if (locks.stream().anyMatch(entry -> entry.waited().waitingThreads() > 0)) {
      figures.add(new Figure("NOW", entry -> waitingNow(entry.waited().waiting())));
      legend.put("NOW", "threads that were still waiting when the report was made");
    }
    for (Model model : models) {
      add(model.id() + " MEAN", lock -> mean(lock, model));
      add("P99", lock -> Marks.percentile(Distribution.rmrs(lock, model), 99, Units::count));
      legend.put(model.id(), "remote references per acquisition, where " + model.description());
    }
    if (locks.stream().anyMatch(entry -> entry.lock().transfers() != null)) {
      add(
          "TRANSFER",
          lock -> Units.nanos(lock.transfers() == null ? Double.NaN : lock.transfers().nanos()));
      legend.put(
          "TRANSFER", "the estimated time that a mean acquisition spends moving cache lines");
    }
    addTimes("WAIT", Distribution::waits);
    addTimes("HOLD", Distribution::holds);
    add("STALLS", lock -> Units.count(lock.stalls().count()));
    legend.put("STALLS", "waits of 1 ms or more");
    explain(Marks.ESTIMATE, "an estimate, not a sum of all waits as measured");
    explain(Marks.UNCERTAIN, "too few acquisitions were traced to know this percentile");
    explain(
        INFERRED, "some owners were inferred: they are the first threads seen at the variables");
  }

  TextTable table() {
    TextTable table = new TextTable().right("#");
    figures.forEach(figure -> table.right(figure.heading()));
    table.left("FINDING", "LOCK");
    int rank = 0;
    for (Ranked entry : locks) {
      List<String> cells = new ArrayList<>(List.of(Integer.toString(++rank)));
      figures.forEach(figure -> cells.add(figure.cell().apply(entry)));
      cells.add(Findings.labels(entry.findings()));
      cells.add(LockTitle.of(entry.lock()));
      table.row(cells.toArray());
    }
    return table;
  }

  /** What the headings and the marks in use mean. */
  Map<String, String> legend() {
    return legend;
  }

  private void add(String heading, Function<LockReport, String> cell) {
    figures.add(new Figure(heading, entry -> cell.apply(entry.lock())));
  }

  private void addTimes(String name, Function<LockReport, @Nullable Distribution> times) {
    add(name + " P50", lock -> Marks.percentile(times.apply(lock), 50, Units::nanos));
    add("P99", lock -> Marks.percentile(times.apply(lock), 99, Units::nanos));
  }

  private void explain(String mark, String meaning) {
    if (figures.stream()
        .flatMap(figure -> locks.stream().map(figure.cell()))
        .anyMatch(cell -> cell.contains(mark))) {
      legend.put(mark, meaning);
    }
  }

  private static String waitingNow(LockReport.@Nullable Waiting waiting) {
    return waiting == null ? Units.UNAVAILABLE : Units.count(waiting.threads());
  }

  private static String mean(LockReport lock, Model model) {
    boolean inferred =
        model == Model.DSM
            && lock.variables().stream().anyMatch(LockReport.Variable::ownerInferred);
    return Marks.mean(lock.rmr(model)) + (inferred ? INFERRED : "");
  }
}
