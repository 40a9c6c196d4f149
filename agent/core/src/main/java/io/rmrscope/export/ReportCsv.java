package io.rmrscope.export;

import static java.util.stream.Collectors.joining;

import io.rmrscope.report.LockReport;
import io.rmrscope.report.Report;
import io.rmrscope.text.Printable;
import java.io.IOException;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.regex.Pattern;
import org.HdrHistogram.Histogram;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVPrinter;
import org.jspecify.annotations.Nullable;

/** One row for each entry. A figure that was not measured is an empty cell. */
public final class ReportCsv {
  /** What makes a spreadsheet run a cell, in the full-width forms too. */
  private static final Pattern FORMULA = Pattern.compile("[\\s\\h]*[-=+@－＝＋＠]");

  private record Column(String name, Function<LockReport, @Nullable Object> cell) {}

  private final List<Column> columns = new ArrayList<>();

  private ReportCsv(Report report) {
    add("name", lock -> text(lock.key().name()));
    add("type", lock -> text(lock.key().type()));
    add("algorithm", lock -> text(lock.key().algorithm()));
    add("access", lock -> lock.key().access());
    add("arm", lock -> text(report.arm()));
    add("mode", lock -> report.mode());
    add("nodes", lock -> report.nodes().kind());
    add("acquisitions", lock -> lock.counts().acquisitions());
    add("traced", lock -> lock.counts().traced());
    add("reentries", lock -> lock.counts().reentries());
    add("failed", lock -> lock.counts().failed());
    add("bypassed", lock -> lock.counts().bypassed());
    add("unresolved", lock -> lock.counts().unresolved());
    addHistogram("rmr_dsm", lock -> lock.rmr() == null ? null : lock.rmr().dsm());
    addHistogram("rmr_cc", lock -> lock.rmr() == null ? null : lock.rmr().cc());
    addHistogram("wait_nanos", LockReport::waitNanos);
    addHistogram("hold_nanos", LockReport::holdNanos);
    add("stalls", lock -> lock.stalls().count());
    add("stall_max_nanos", lock -> lock.stalls().maxNanos());
    add("handovers_local", lock -> lock.rmr() == null ? null : lock.handovers().local());
    add("handovers_remote", lock -> lock.rmr() == null ? null : lock.handovers().remote());
  }

  /** Writes a heading and then {@code locks}, which are entries of {@code report}. */
  public static void write(Report report, List<LockReport> locks, Appendable out)
      throws IOException {
    List<Column> columns = new ReportCsv(report).columns;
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

  private void addHistogram(String name, Function<LockReport, @Nullable Histogram> of) {
    addFigure(name + "_min", of, Histogram::getMinValue);
    addFigure(name + "_mean", of, histogram -> plain(histogram.getMean()));
    addFigure(name + "_p50", of, histogram -> histogram.getValueAtPercentile(50));
    addFigure(name + "_p90", of, histogram -> histogram.getValueAtPercentile(90));
    addFigure(name + "_p99", of, histogram -> histogram.getValueAtPercentile(99));
    addFigure(name + "_p999", of, histogram -> histogram.getValueAtPercentile(99.9));
    addFigure(name + "_max", of, Histogram::getMaxValue);
  }

  private void addFigure(
      String name,
      Function<LockReport, @Nullable Histogram> of,
      Function<Histogram, Object> figure) {
    add(
        name,
        lock -> {
          Histogram histogram = of.apply(lock);
          return histogram == null || histogram.getTotalCount() == 0
              ? null
              : figure.apply(histogram);
        });
  }

  private static String plain(double value) {
    BigDecimal rounded = BigDecimal.valueOf(value).setScale(4, RoundingMode.HALF_EVEN);
    return rounded.stripTrailingZeros().toPlainString();
  }
}
