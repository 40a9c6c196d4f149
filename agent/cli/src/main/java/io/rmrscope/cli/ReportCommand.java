package io.rmrscope.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.rmrscope.command.BadInputException;
import io.rmrscope.command.Sources;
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
import io.rmrscope.report.Reports;
import io.rmrscope.text.Printable;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.TypeConversionException;

@Command(
    name = "report",
    description = "Shows one report, or several merged, with the costliest lock first.",
    sortOptions = false)
final class ReportCommand extends PrintingCommand {
  @Parameters(
      arity = "1..*",
      paramLabel = "FILE",
      description = "A report, a folder of reports, or a running agent's URL or HOST:PORT.")
  private List<String> sources = List.of();

  @Option(
      names = "--details",
      paramLabel = "N",
      description = "Explain the first N locks under the table (default: ${DEFAULT-VALUE}).")
  private int details = 5;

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

  @Override
  void print(PrintWriter out) throws IOException {
    check();
    Report report = merged();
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

  private void check() {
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

  /** Keeps {@code report --html a.json b.json} from destroying a.json. */
  private static boolean holdsReport(Path file) {
    try {
      return Files.isRegularFile(file) && ReportJson.read(file) != null;
    } catch (BadReportException e) {
      return false;
    }
  }

  private Report merged() {
    List<Report> reports = new ArrayList<>();
    Map<String, String> examples = new LinkedHashMap<>();
    for (String source : sources) {
      for (Report report : Sources.load(source)) {
        reports.add(report);
        String kind = "mode=" + report.mode() + ",nodes=" + report.nodes().kind();
        examples.putIfAbsent(kind, source + " has " + kind);
      }
    }
    try {
      return Reports.merge(reports);
    } catch (BadReportException e) {
      throw new BadInputException(e.getMessage() + "; " + String.join("; ", examples.values()), e);
    }
  }
}
