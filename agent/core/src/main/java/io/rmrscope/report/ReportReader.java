package io.rmrscope.report;

import io.rmrscope.report.LockReport.Kind;
import io.rmrscope.text.Decoding;
import java.util.List;

/** Reads one report of format 1. A field that is not required reads as zero, empty or null. */
final class ReportReader {
  private final HdrCodec histograms = new HdrCodec();

  Report read(JsonObject report) {
    if (!report.has("format")) {
      throw new BadReportException("not an rmrscope report: it has no \"format\" field");
    }
    long format = report.count("format");
    if (format > ReportJson.FORMAT) {
      throw new BadReportException(
          "format %d is newer than the format %d that this rmrscope reads; use a newer rmrscope"
              .formatted(format, ReportJson.FORMAT));
    } else if (format < 1) {
      throw new BadReportException("there is no format " + format);
    } else if (report.has("stretch")) {
      throw new BadReportException(
          "this is the output of --from or --to, which has no histograms; give the whole report");
    }
    report.require("nodes", "locks");
    return new Report(
        report.oneOf("mode", "exact", "sampled", "contention"),
        nodes(report.object("nodes")),
        report.textOrNull("arm"),
        run(report.object("run")),
        agent(report.object("agent")),
        report.objects("locks", this::lock),
        report.has("hangs") ? report.objects("hangs", BlameReader::hang) : null,
        report.has("blindSpots") ? report.texts("blindSpots") : null,
        report.objects("turns", TurnsJson::read));
  }

  private static Report.Nodes nodes(JsonObject nodes) {
    return new Report.Nodes(
        nodes.oneOf("kind", "thread", "numa", "cache", "manual"),
        nodes.smallCount("count"),
        nodes.textOrNull("note"),
        nodes.has("line") ? LineJson.model(nodes.object("line")) : null);
  }

  private static Report.Run run(JsonObject run) {
    return new Report.Run(
        run.text("version"),
        run.text("jvm"),
        run.count("pid"),
        run.smallCount("cpus"),
        run.count("startMillis"),
        run.count("durationMillis"));
  }

  private static Report.AgentState agent(JsonObject agent) {
    JsonObject cost = agent.object("probeCost");
    return new Report.AgentState(
        agent.flag("tracing", true),
        agent.count("classesWoven"),
        agent.count("errors"),
        agent.object("dropped").counts(),
        agent.texts("notices"),
        agent.has("probeCost")
            ? new Report.ProbeCost(
                cost.whole("waitNanos"), cost.whole("holdNanos"), cost.whole("passageNanos"))
            : null);
  }

  private LockReport lock(JsonObject lock) {
    lock.require("name", "type", "acquisitions", "traced", "waitNanos");
    JsonObject rmr = lock.object("rmr");
    JsonObject stalls = lock.object("stalls");
    JsonObject handovers = lock.object("handovers");
    return new LockReport(
        new LockReport.Key(
            lock.text("name"),
            lock.text("type"),
            lock.textOrNull("algorithm"),
            lock.oneOf("access", "exclusive", "shared")),
        kind(lock),
        new LockReport.Counts(
            lock.count("acquisitions"),
            lock.count("traced"),
            lock.count("reentries"),
            lock.count("failed"),
            lock.count("bypassed"),
            lock.count("unresolved"),
            lock.flag("contendedOnly", false)),
        lock.has("effectiveTraced") ? lock.amount("effectiveTraced") : null,
        lock.has("waitedNanos") ? contention(lock) : null,
        lock.has("rmr") ? LockReport.Rmr.of(models(rmr, ""), m -> histogram(rmr, m.id())) : null,
        lock.has("transferNanos") ? LineJson.transfers(lock) : null,
        histogram(lock, "waitNanos"),
        lock.has("holdNanos") ? histogram(lock, "holdNanos") : null,
        new LockReport.Stalls(
            stalls.count("count"),
            stalls.count("maxNanos"),
            stalls.objects("worst", ReportReader::stall)),
        lock.objects("variables", ReportReader::variable),
        new LockReport.Handovers(
            handovers.count("local"),
            handovers.count("remote"),
            handovers.objects("traffic", ReportReader::traffic)),
        lock.objects("slices", ReportReader::slice),
        lock.has("holders") ? BlameReader.blame(lock) : null,
        lock.texts("aliases"));
  }

  private static Kind kind(JsonObject lock) {
    if (!lock.has("kind")) {
      return lock.has("rmr") ? Kind.LOCK : Kind.MONITOR;
    }
    return lock.oneOf("kind", Kind.values(), Kind::id);
  }

  private static LockReport.Contention contention(JsonObject lock) {
    JsonObject waiting = lock.object("waiting");
    return new LockReport.Contention(
        lock.count("waitedNanos"),
        lock.flag("waitedEstimated", false),
        lock.count("waits"),
        lock.count("wakingNanos"),
        lock.has("waiting")
            ? new LockReport.Waiting(waiting.smallCount("threads"), waiting.count("longestNanos"))
            : null);
  }

  /** The models that every report has, and any other whose field is there. */
  private static List<Model> models(JsonObject parent, String suffix) {
    return Model.ALL.stream().filter(m -> m.required() || parent.has(m.id() + suffix)).toList();
  }

  /** The percentiles beside {@code hdr} are for other readers: here they are worked out afresh. */
  private Histogram histogram(JsonObject parent, String name) {
    JsonObject summary = parent.require(name).object(name).require("hdr");
    String encoded = Decoding.trim(summary.text("hdr"));
    Histogram histogram;
    try {
      histogram = histograms.decode(encoded);
    } catch (BadReportException e) {
      throw summary.bad("hdr", String.valueOf(e.getMessage()));
    }
    if (summary.has("count") && summary.count("count") != histogram.getTotalCount()) {
      throw summary.bad("count", "disagrees with hdr, which holds " + histogram.getTotalCount());
    }
    return histogram;
  }

  private static LockReport.Stall stall(JsonObject stall) {
    return new LockReport.Stall(
        stall.count("nanos"), stall.whole("atMillis"), stall.text("thread"), stall.texts("stack"));
  }

  private static LockReport.Variable variable(JsonObject variable) {
    JsonObject remote = variable.require("name", "reads", "writes", "remote").object("remote");
    return new LockReport.Variable(
        variable.text("name"),
        variable.count("reads"),
        variable.count("writes"),
        ModelCounts.of(models(remote, ""), m -> remote.require(m.id()).count(m.id())),
        variable.flag("ownerInferred", false),
        variable.has("readers") ? variable.smallCount("readers") : null,
        variable.has("writers") ? variable.smallCount("writers") : null);
  }

  private static LockReport.Traffic traffic(JsonObject traffic) {
    return new LockReport.Traffic(traffic.text("from"), traffic.text("to"), traffic.count("count"));
  }

  private static LockReport.Slice slice(JsonObject slice) {
    return new LockReport.Slice(
        slice.count("offsetMillis"),
        slice.count("durationMillis"),
        slice.count("acquisitions"),
        slice.count("traced"),
        ModelCounts.of(models(slice, "Sum"), model -> slice.count(model.id() + "Sum")),
        slice.count("waitNanosSum"),
        slice.count("holdNanosSum"),
        slice.smallCount("threads"),
        slice.decimal("fairness"),
        slice.has("holdNanos") ? percentiles(slice.object("holdNanos")) : null,
        slice.has("waitedNanos") ? slice.count("waitedNanos") : null);
  }

  private static LockReport.Percentiles percentiles(JsonObject times) {
    times.require("p50", "p90", "p99");
    return new LockReport.Percentiles(times.count("p50"), times.count("p90"), times.count("p99"));
  }
}
