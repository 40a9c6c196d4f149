package io.rmrscope.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.rmrscope.command.BadInputException;
import io.rmrscope.export.FoldedStacks;
import io.rmrscope.export.HistogramLog;
import io.rmrscope.export.Pprof;
import io.rmrscope.export.ReportCsv;
import io.rmrscope.export.Viewpoint;
import io.rmrscope.findings.RankedJson;
import io.rmrscope.page.ReportPage;
import io.rmrscope.report.BadReportException;
import io.rmrscope.report.Report;
import io.rmrscope.report.ReportFile;
import io.rmrscope.report.ReportJson;
import io.rmrscope.stretch.Stretch;
import io.rmrscope.stretch.StretchCsv;
import io.rmrscope.stretch.StretchJson;
import io.rmrscope.stretch.StretchTable;
import io.rmrscope.text.Printable;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.Option;
import picocli.CommandLine.TypeConversionException;

/** The forms in which {@code report} and {@code attach --for} show a report. */
final class ReportOutput {
  private static final int DETAILS = 5;

  @Option(
      names = "--details",
      paramLabel = "N",
      description = "Explain the first N locks under the table (default: ${DEFAULT-VALUE}).")
  private int details = DETAILS;

  @Option(
      names = "--wide",
      description = "Show every lock in the table, with RMRs and percentiles.")
  private boolean wide;

  @Option(names = "--html", paramLabel = "FILE", description = "Write a self-contained page.")
  private @Nullable Path html;

  @Option(names = "--csv", description = "Print CSV, with a row for each lock.")
  private boolean csv;

  @Option(names = "--json", description = "Print the merged report, which can be read again.")
  private boolean json;

  @Option(names = "--hlog", description = "Print the histograms in HdrHistogram's log format.")
  private boolean hlog;

  @Option(
      names = "--collapsed",
      paramLabel = "holders|waiters",
      converter = Viewpoints.class,
      description = "Print folded stacks with nanoseconds waited, for a flame graph.")
  private @Nullable Viewpoint collapsed;

  @Option(
      names = "--pprof",
      paramLabel = "FILE",
      description = "Write a pprof profile of the holders and the waiters.")
  private @Nullable Path pprof;

  /** The values of {@code --collapsed}. */
  static final class Viewpoints implements ITypeConverter<Viewpoint> {
    @Override
    public Viewpoint convert(String word) {
      return Stream.of(Viewpoint.values())
          .filter(viewpoint -> viewpoint.name().equalsIgnoreCase(word))
          .findFirst()
          .orElseThrow(
              () ->
                  new TypeConversionException(
                      Printable.quote(word) + " is neither holders nor waiters"));
    }
  }

  /** Whether anything but the default was asked for. */
  boolean isChosen() {
    return details != DETAILS || wide || csv || json || needsWholeRun();
  }

  /** Whether what was asked for is made of stacks or histograms, which the timeline lacks. */
  private boolean needsWholeRun() {
    return hlog || collapsed != null || html != null || pprof != null;
  }

  void show(Report report, PrintWriter out) throws IOException {
    if (html != null) {
      ReportFile.write(html, ReportPage.html(report).getBytes(UTF_8));
    }
    if (pprof != null) {
      ReportFile.write(pprof, Pprof.of(report));
    }
    if (csv) {
      ReportCsv.write(report, ReportTable.costliestFirst(report), out);
    } else if (json) {
      out.print(RankedJson.of(report));
    } else if (hlog) {
      out.print(HistogramLog.of(report, ReportTable.costliestFirst(report)));
    } else if (collapsed != null) {
      out.print(FoldedStacks.of(report, collapsed));
    } else if (wide || (html == null && pprof == null)) {
      new ReportTable(report, out).print(details, wide);
    } else {
      Stream.of(html, pprof)
          .filter(Objects::nonNull)
          .forEach(file -> out.println("Wrote " + Printable.of(String.valueOf(file))));
    }
  }

  /** Shows what the timeline has of a stretch. */
  void show(Stretch stretch, Report clipped, PrintWriter out) throws IOException {
    if (needsWholeRun()) {
      throw new BadInputException(
          "stacks and histograms are kept only for the whole run, so --from and --to go with the"
              + " table, --wide, --csv or --json. To have everything for one stretch, record it:"
              + " attach PID --for 60s");
    } else if (csv) {
      StretchCsv.write(stretch, clipped, out);
    } else if (json) {
      out.print(StretchJson.of(stretch, clipped));
    } else {
      StretchTable.print(stretch, clipped, wide, out);
    }
  }

  void check() {
    if (Stream.of(wide, csv, json, hlog, collapsed != null).filter(given -> given).count() > 1) {
      throw new BadInputException("give only one of --wide, --csv, --json, --hlog and --collapsed");
    } else if (details < 0) {
      throw new BadInputException("--details takes 0 or more, not " + details);
    } else if (html != null && holdsReport(html)) {
      throw new BadInputException(html + " is a report; give --html the name of the page to write");
    } else if (pprof != null && holdsReport(pprof)) {
      throw new BadInputException(
          pprof + " is a report; give --pprof the name of the profile to write");
    } else if (pprof != null && pprof.equals(html)) {
      throw new BadInputException("--html and --pprof both name " + pprof);
    }
  }

  /** For a report that cannot be had again. */
  void checkWritable() {
    for (Path file : Stream.of(html, pprof).filter(Objects::nonNull).toList()) {
      String problem = ReportFile.problemWith(Objects.requireNonNull(file));
      if (problem != null) {
        throw new BadInputException(problem);
      }
    }
  }

  /** Keeps {@code report --html a.json b.json} from destroying a.json. */
  private static boolean holdsReport(Path file) {
    try {
      return Files.isRegularFile(file) && ReportJson.read(file) != null;
    } catch (BadReportException e) {
      return false;
    }
  }
}
