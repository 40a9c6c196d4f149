package io.rmrscope.export;

import static java.util.stream.Collectors.joining;

import io.rmrscope.findings.Culprit;
import io.rmrscope.findings.Findings;
import io.rmrscope.report.Distribution;
import io.rmrscope.report.Distribution.Percentile;
import io.rmrscope.report.Histogram;
import io.rmrscope.report.LockReport;
import io.rmrscope.report.LockReport.Contention;
import io.rmrscope.report.Model;
import io.rmrscope.report.Report;
import io.rmrscope.report.TimeWaited;
import io.rmrscope.report.Transfers;
import io.rmrscope.text.Printable;
import java.io.IOException;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.regex.Pattern;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVPrinter;
import org.jspecify.annotations.Nullable;

/** One row for each entry. A figure that was not measured is an empty cell. */
public final class ReportCsv {
  /** What makes a spreadsheet run a cell, in the full-width forms too. */
  private static final Pattern FORMULA = Pattern.compile("[\\s\\h]*[-=+@－＝＋＠]");

  /** The columns that say what a row is about. */
  private static final List<String> LABELS =
      List.of("name", "type", "algorithm", "access", "arm", "mode", "nodes", "kind");

  private record Column(String name, Function<LockReport, @Nullable Object> cell) {}

  private final List<Column> columns = new ArrayList<>();
  private final Map<String, Function<LockReport, @Nullable Distribution>> histograms =
      new LinkedHashMap<>();

  private ReportCsv(Report report) {
    add("name", lock -> text(lock.key().name()));
    add("type", lock -> text(lock.key().type()));
    add("algorithm", lock -> text(lock.key().algorithm()));
    add("access", lock -> lock.key().access());
    add("arm", lock -> text(report.arm()));
    add("mode", lock -> report.mode());
    add("nodes", lock -> report.nodes().kind());
    add(
        "acquisitions",
        lock -> lock.counts().contendedOnly() ? null : lock.counts().acquisitions());
    add("traced", lock -> lock.counts().traced());
    add("reentries", lock -> lock.counts().reentries());
    add("failed", lock -> lock.counts().failed());
    add("bypassed", lock -> lock.counts().bypassed());
    add("unresolved", lock -> lock.counts().unresolved());
    for (Model model : Model.REQUIRED) {
      addHistogram("rmr_" + model.id(), lock -> Distribution.rmrs(lock, model));
    }
    addHistogram("wait_nanos", Distribution::waits);
    addHistogram("hold_nanos", Distribution::holds);
    add("stalls", lock -> lock.stalls().count());
    add("stall_max_nanos", lock -> lock.stalls().maxNanos());
    add("handovers_local", lock -> lock.rmr() == null ? null : lock.handovers().local());
    add("handovers_remote", lock -> lock.rmr() == null ? null : lock.handovers().remote());
    add("kind", lock -> lock.kind().id());
    add("effective_traced", lock -> plain(lock.samples()));
    add("waited_nanos", lock -> TimeWaited.of(report, lock).waitedNanos());
    add("waited_estimated", lock -> TimeWaited.of(report, lock).estimated());
    addMeasured("waits", Contention::waits);
    addMeasured("waking_nanos", Contention::wakingNanos);
    addMeasured("waiting_threads", c -> c.waiting() == null ? null : c.waitingThreads());
    addMeasured("waiting_longest_nanos", c -> c.waiting() == null ? null : c.longestOpenNanos());
    add("uncertain", this::uncertain);
    add("findings", lock -> findings(report, lock));
    addCulprit("culprit", culprit -> culprit.site() == null ? null : text(culprit.site().frame()));
    addCulprit("culprit_nanos", Culprit::nanos);
    addCulprit("culprit_thread", culprit -> text(culprit.thread()));
    addHistogram("rmr_line", lock -> Distribution.rmrs(lock, Model.LINE));
    addTransfers("transfer_nanos", Transfers::nanos);
    addTransfers("false_sharing_nanos", Transfers::falseSharingNanos);
  }

  /** Writes a heading and then {@code locks}, which are entries of {@code report}. */
  public static void write(Report report, List<LockReport> locks, Appendable out)
      throws IOException {
    write(new ReportCsv(report).columns, locks, out);
  }

  /** The same columns, with no figures but those that {@code figures} has under their names. */
  public static void write(
      Report report,
      List<LockReport> locks,
      Function<LockReport, Map<String, Object>> figures,
      Appendable out)
      throws IOException {
    List<Column> columns = new ArrayList<>();
    for (Column column : new ReportCsv(report).columns) {
      String name = column.name();
      columns.add(
          LABELS.contains(name)
              ? column
              : new Column(name, lock -> cell(figures.apply(lock).get(name))));
    }
    write(columns, locks, out);
  }

  private static @Nullable Object cell(@Nullable Object figure) {
    if (figure instanceof Double number) {
      return number.isNaN() ? null : plain(number);
    }
    return figure;
  }

  private static void write(List<Column> columns, List<LockReport> locks, Appendable out)
      throws IOException {
    CSVPrinter csv = CSVFormat.RFC4180.builder().setRecordSeparator('\n').get().print(out);
    csv.printRecord(columns.stream().map(Column::name));
    for (LockReport lock : locks) {
      csv.printRecord(columns.stream().map(column -> column.cell().apply(lock)));
    }
  }

  /** Keeps line breaks, which CSV can quote, and puts an apostrophe before a would-be formula. */
  private static String text(@Nullable String value) {
    if (value == null) {
      return "";
    }
    String safe = Arrays.stream(value.split("\n", -1)).map(Printable::of).collect(joining("\n"));
    return FORMULA.matcher(safe).lookingAt() ? "'" + safe : safe;
  }

  private void add(String name, Function<LockReport, @Nullable Object> cell) {
    columns.add(new Column(name, cell));
  }

  private void addMeasured(String name, Function<Contention, @Nullable Object> cell) {
    add(name, lock -> lock.contention() == null ? null : cell.apply(lock.contention()));
  }

  private void addTransfers(String name, ToDoubleFunction<Transfers> nanos) {
    add(
        name,
        lock -> lock.transfers() == null ? null : plain(nanos.applyAsDouble(lock.transfers())));
  }

  private void addCulprit(String name, Function<Culprit, @Nullable Object> cell) {
    add(name, lock -> Culprit.inCode(lock).map(cell).orElse(null));
  }

  private static String findings(Report report, LockReport lock) {
    return Findings.of(report, lock).stream().map(f -> f.kind().id()).collect(joining(" "));
  }

  /** The names of the columns whose percentile too few traced passages stand behind. */
  private String uncertain(LockReport lock) {
    StringJoiner names = new StringJoiner(" ");
    histograms.forEach(
        (name, of) -> {
          Distribution values = of.apply(lock);
          if (values != null && !values.isEmpty()) {
            values.uncertain().forEach(percentile -> names.add(name + "_" + percentile.id()));
          }
        });
    return names.toString();
  }

  private void addHistogram(String name, Function<LockReport, @Nullable Distribution> of) {
    histograms.put(name, of);
    addFigure(name + "_min", of, Histogram::getMinValue);
    addFigure(name + "_mean", of, histogram -> plain(histogram.getMean()));
    for (Percentile p : Percentile.values()) {
      addFigure(name + "_" + p.id(), of, histogram -> histogram.getValueAtPercentile(p.rank()));
    }
    addFigure(name + "_max", of, Histogram::getMaxValue);
  }

  private void addFigure(
      String name,
      Function<LockReport, @Nullable Distribution> of,
      Function<Histogram, Object> figure) {
    add(
        name,
        lock -> {
          Distribution values = of.apply(lock);
          return values == null || values.isEmpty() ? null : figure.apply(values.values());
        });
  }

  private static String plain(double value) {
    BigDecimal rounded = BigDecimal.valueOf(value).setScale(4, RoundingMode.HALF_EVEN);
    return rounded.stripTrailingZeros().toPlainString();
  }
}
