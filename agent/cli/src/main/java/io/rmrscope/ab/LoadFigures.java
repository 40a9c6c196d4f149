package io.rmrscope.ab;

import io.rmrscope.command.Times;
import io.rmrscope.report.Units;
import java.time.Duration;
import java.util.Comparator;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * What a load tool says of its own run.
 *
 * @param perSecond requests that succeeded. An error is often the quickest answer of all
 * @param p99Nanos NaN where the tool did not give it
 * @param requests those that failed included
 */
record LoadFigures(Tool tool, double perSecond, double p99Nanos, double requests, double failed) {
  private static final String NUMBER = "(\\d+(?:\\.\\d+)?)";

  /** A tool whose summary can be read. */
  enum Tool {
    WRK("wrk", " threads and ", "Give wrk --latency to judge p99 too."),
    HEY("hey", "Summary:", "hey gives p99 from 100 requests on."),
    APACHE_BENCH(
        "ApacheBench",
        "Document Path:",
        "ApacheBench gives whole milliseconds, so a p99 under 10 ms is left out.");

    final String title;
    final String noP99;

    /** What its summary begins with. */
    private final String opening;

    Tool(String title, String opening, String noP99) {
      this.title = title;
      this.opening = opening;
      this.noP99 = noP99;
    }

    private LoadFigures read(String summary) {
      return switch (this) {
        case WRK -> ofWrk(summary);
        case HEY -> ofHey(summary);
        case APACHE_BENCH -> ofApacheBench(summary);
      };
    }
  }

  /** The last summary in a command's output, if it has one of a known tool's. */
  static Optional<LoadFigures> read(String output) {
    return Stream.of(Tool.values())
        .filter(tool -> output.contains(tool.opening))
        .sorted(Comparator.comparingInt(tool -> -output.lastIndexOf(tool.opening)))
        .map(tool -> tool.read(output.substring(output.lastIndexOf(tool.opening))))
        .filter(figures -> !Double.isNaN(figures.perSecond))
        .findFirst();
  }

  /**
   * A request that met a socket error is not among wrk's requests, and one with a bad status is.
   */
  private static LoadFigures ofWrk(String text) {
    double answered = first(text, NUMBER + " requests in ");
    double refused = sum(text, "Non-2xx or 3xx responses: " + NUMBER);
    double lost = sum(text, "(?:errors: connect|, read|, write|, timeout) " + NUMBER);
    Duration p99 =
        Pattern.compile("(?m)^ *99(?:\\.000)?% +(\\S+)")
            .matcher(text)
            .results()
            .findFirst()
            .map(match -> Times.withUnit(match.group(1)))
            .orElse(null);
    return new LoadFigures(
        Tool.WRK,
        succeeded(first(text, "Requests/sec: +" + NUMBER), refused, answered),
        p99 == null ? Double.NaN : (double) p99.toNanos(),
        answered + lost,
        refused + lost);
  }

  private static LoadFigures ofHey(String text) {
    int errors = text.indexOf("Error distribution:");
    double lost = errors < 0 ? 0 : sum(text.substring(errors), "(?m)^ *\\[" + NUMBER + "]");
    double failed = lost + sum(text, "\\[[45]\\d\\d]\\s+" + NUMBER + " responses");
    double requests = lost + sum(text, "\\[\\d{3}]\\s+" + NUMBER + " responses");
    return new LoadFigures(
        Tool.HEY,
        succeeded(first(text, "Requests/sec:\\s+" + NUMBER), failed, requests),
        1e9 * first(text, "(?m)^ *99%%? in " + NUMBER + " secs"),
        requests,
        failed);
  }

  /** It also calls an answer failed for differing in length from the first, which is no fault. */
  private static LoadFigures ofApacheBench(String text) {
    double requests = first(text, "Complete requests: +" + NUMBER);
    double failed =
        sum(text, "(?:Non-2xx responses|\\(Connect|, Receive|, Exceptions): +" + NUMBER);
    double p99Millis = first(text, "(?m)^ *99% +" + NUMBER);
    return new LoadFigures(
        Tool.APACHE_BENCH,
        succeeded(first(text, "Requests per second: +" + NUMBER), failed, requests),
        p99Millis < 10 ? Double.NaN : 1e6 * p99Millis,
        requests,
        Math.min(failed, requests));
  }

  private static double succeeded(double perSecond, double failed, double requests) {
    return perSecond * Math.max(0, 1 - failed / Math.max(1, requests));
  }

  private static double first(String text, String regex) {
    return numbers(text, regex).findFirst().orElse(Double.NaN);
  }

  private static double sum(String text, String regex) {
    return numbers(text, regex).reduce(0.0, Double::sum);
  }

  private static Stream<Double> numbers(String text, String regex) {
    return Pattern.compile(regex).matcher(text).results().map(m -> Double.valueOf(m.group(1)));
  }

  /** Then the load was most likely aimed at the wrong path or port, and says nothing of a lock. */
  boolean mostlyFailed() {
    return 2 * failed >= requests;
  }

  @Override
  public String toString() {
    return tool.title
        + ": "
        + Units.decimal(perSecond)
        + " requests/s"
        + (Double.isNaN(p99Nanos) ? "" : ", p99 " + Units.nanos(p99Nanos))
        + (failed == 0
            ? ""
            : ", " + Units.count(failed) + " of " + Units.count(requests) + " failed");
  }
}
