package io.rmrscope.export;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import io.rmrscope.report.Histogram;
import io.rmrscope.report.LockReport;
import io.rmrscope.report.Report;
import java.io.ByteArrayOutputStream;
import java.net.URLEncoder;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.HdrHistogram.HistogramLogWriter;

/** HdrHistogram's log format: each histogram is one tagged interval that spans the whole run. */
public final class HistogramLog {
  /** By the format's custom, the column of maxima gives times in milliseconds. */
  private static final double NANOS_PER_MILLI = 1e6;

  private final ByteArrayOutputStream bytes = new ByteArrayOutputStream();
  private final HistogramLogWriter log = new HistogramLogWriter(bytes);
  private final double seconds;

  private HistogramLog(Report report) {
    seconds = report.run().durationMillis() / 1e3;
    log.outputLogFormatVersion();
    log.outputComment("rmrscope: mode " + report.mode() + ", nodes " + report.nodes().kind());
    log.outputComment("Tag=NAME/TYPE/ALGORITHM/ACCESS/METRIC, each part URL-encoded");
    log.outputStartTime(report.run().startMillis());
    log.outputBaseTime(report.run().startMillis());
    log.outputLegend();
  }

  /** The log of {@code locks}, which are entries of {@code report}. */
  public static String of(Report report, List<LockReport> locks) {
    HistogramLog writer = new HistogramLog(report);
    locks.forEach(writer::add);
    writer.log.close();
    return writer.bytes.toString(UTF_8);
  }

  private void add(LockReport lock) {
    if (lock.rmr() != null) {
      lock.rmr().byModel().forEach((model, rmrs) -> add(lock.key(), "rmr." + model.id(), rmrs, 1));
    }
    add(lock.key(), "waitNanos", lock.waitNanos(), NANOS_PER_MILLI);
    if (lock.holdNanos() != null) {
      add(lock.key(), "holdNanos", lock.holdNanos(), NANOS_PER_MILLI);
    }
  }

  private void add(LockReport.Key key, String metric, Histogram histogram, double unit) {
    String algorithm = Objects.requireNonNullElse(key.algorithm(), "-");
    var tagged = histogram.toLibrary();
    tagged.setTag(
        Stream.of(key.name(), key.type(), algorithm, key.access(), metric)
            .map(part -> URLEncoder.encode(part, UTF_8))
            .collect(joining("/")));
    log.outputIntervalHistogram(0, seconds, tagged, unit);
  }
}
