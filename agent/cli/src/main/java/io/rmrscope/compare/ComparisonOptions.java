package io.rmrscope.compare;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.rmrscope.command.BadInputException;
import io.rmrscope.command.ExitCodes;
import io.rmrscope.report.BadReportException;
import io.rmrscope.report.Report;
import io.rmrscope.report.ReportFile;
import io.rmrscope.report.ReportJson;
import io.rmrscope.text.Printable;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Option;

/** The options that {@code compare} and {@code ab} share, and what they ask for. */
public final class ComparisonOptions {
  @Option(
      names = "--fail-if-worse",
      paramLabel = "METRIC",
      split = ",",
      converter = MetricConverter.class,
      description =
          "Exit with 1 if B is worse in this metric, or if there is not enough data to tell:"
              + " ${COMPLETION-CANDIDATES}.")
  private Set<Metric> gated = new LinkedHashSet<>();

  @Option(
      names = "--allow-undecided",
      description = "Let --fail-if-worse pass, with a warning, where there is not enough data.")
  private boolean allowUndecided;

  @Option(
      names = "--lock",
      paramLabel = "TEXT",
      description = "Only locks whose name contains this. Fewer tests give narrower intervals.")
  private List<String> locks = new ArrayList<>();

  @Option(
      names = "--min-effect",
      paramLabel = "PERCENT",
      description = "Ignore smaller changes (default: ${DEFAULT-VALUE}).")
  private double minEffect = Rules.DEFAULT.minEffect() * 100;

  @Option(
      names = "--resolution",
      paramLabel = "PERCENT",
      description = "The change that \"no difference\" must rule out (default: ${DEFAULT-VALUE}).")
  private double resolution = Rules.DEFAULT.resolution() * 100;

  @Option(
      names = "--confidence",
      paramLabel = "PERCENT",
      description = "For all intervals together (default: ${DEFAULT-VALUE}).")
  private double confidence = Rules.DEFAULT.confidence() * 100;

  @Option(
      names = "--warm-up",
      paramLabel = "SECONDS",
      description =
          "Drop this much of each run (default: the first fifth of a lock's load, or tenth of the turns).")
  private @Nullable Double warmUp;

  @Option(names = "--all", description = "Show every metric of every lock.")
  private boolean all;

  @Option(names = "--json", description = "Print JSON instead of the table.")
  private boolean json;

  @Option(
      names = "--html",
      paramLabel = "FILE",
      description = "Also write a page, with the distributions overlaid.")
  private @Nullable Path html;

  /**
   * The rules that were asked for.
   *
   * @throws BadInputException if any of these options is bad
   */
  public Rules rules() {
    require(confidence >= 50 && confidence <= 99.99, "--confidence must be from 50 to 99.99");
    require(minEffect >= 0 && minEffect <= 1000, "--min-effect must be from 0 to 1000");
    require(resolution > 0 && resolution <= 1000, "--resolution must be above 0 and at most 1000");
    require(warmUp == null || (warmUp >= 0 && warmUp < 1e9), "--warm-up must be 0 or more seconds");
    require(!allowUndecided || !gated.isEmpty(), "--allow-undecided needs --fail-if-worse");
    if (html != null) {
      require(!holdsReport(html), html + " is a report; give --html the name of the page to write");
      String problem = ReportFile.problemWith(html);
      require(problem == null, String.valueOf(problem));
    }
    return new Rules(
        confidence / 100,
        minEffect / 100,
        Math.max(resolution, minEffect) / 100,
        warmUp == null ? null : Duration.ofMillis(Math.round(warmUp * 1000)));
  }

  /** Compares the locks that are both offered and asked for. */
  public List<Comparison> compare(Side baseline, List<Side> candidates, Predicate<LockId> offered) {
    return matched(Comparisons.of(baseline, candidates, offered.and(this::asked), rules()));
  }

  /** Compares the algorithms that took turns in these runs. */
  List<Comparison> compareTurns(List<Report> runs) {
    return matched(TurnComparisons.of(runs, this::asked, rules()));
  }

  private boolean asked(LockId id) {
    return locks.isEmpty() || locks.stream().anyMatch(id.name()::contains);
  }

  private List<Comparison> matched(List<Comparison> comparisons) {
    require(
        locks.isEmpty() || comparisons.stream().anyMatch(c -> !c.allLocks().isEmpty()),
        "no lock's name contains " + String.join(" or ", locks));
    return comparisons;
  }

  /**
   * Shows the comparisons as asked, and returns the exit code.
   *
   * @param moreText prints what the command adds to the table
   * @param moreJson adds the same to the JSON
   */
  public int show(
      List<Comparison> comparisons,
      CommandLine command,
      Consumer<PrintWriter> moreText,
      Consumer<ObjectNode> moreJson)
      throws IOException {
    RegressionCheck gate =
        gated.isEmpty() ? null : RegressionCheck.of(comparisons, gated, allowUndecided);
    PrintWriter out = command.getOut();
    List<Conclusion> conclusions = Conclusion.allOf(comparisons);
    if (json) {
      ObjectNode root = ComparisonJson.of(comparisons, conclusions, gate);
      moreJson.accept(root);
      out.println(root.toPrettyString());
    } else {
      ComparisonText text = new ComparisonText(out, all || !locks.isEmpty());
      text.print(comparisons);
      moreText.accept(out);
      text.printConclusions(conclusions);
    }
    if (html != null) {
      StringWriter more = new StringWriter();
      moreText.accept(new PrintWriter(more));
      String page = ComparisonPage.html(comparisons, conclusions, gate, more.toString());
      ReportFile.write(html, page.getBytes(UTF_8));
    }
    if (gate == null) {
      return ExitCodes.OK;
    }
    gate.lines().forEach(line -> command.getErr().println("--fail-if-worse " + Printable.of(line)));
    return gate.passed() ? ExitCodes.OK : ExitCodes.CHECK_FAILED;
  }

  /**
   * Keeps {@code compare --html a.json b.json}, which has one side left, from destroying a.json.
   */
  private static boolean holdsReport(Path file) {
    try {
      return Files.isRegularFile(file) && ReportJson.read(file) != null;
    } catch (BadReportException e) {
      return false;
    }
  }

  private static void require(boolean condition, String message) {
    if (!condition) {
      throw new BadInputException(message);
    }
  }

  static final class MetricConverter implements CommandLine.ITypeConverter<Metric> {
    @Override
    public Metric convert(String name) {
      return Arrays.stream(Metric.values())
          .filter(metric -> metric.toString().equalsIgnoreCase(name))
          .findFirst()
          .orElseThrow(
              () ->
                  new CommandLine.TypeConversionException(
                      Printable.quote(name) + " is not one of " + List.of(Metric.values())));
    }
  }
}
