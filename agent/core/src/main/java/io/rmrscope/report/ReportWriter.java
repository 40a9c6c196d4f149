package io.rmrscope.report;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.util.JsonRecyclerPools;
import io.rmrscope.report.Distribution.Percentile;
import java.io.IOException;
import java.io.OutputStream;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Writes format 1. It streams, because loading Jackson's data binding would delay a JVM's exit. */
final class ReportWriter {
  private static final JsonFactory FACTORY =
      JsonFactory.builder().recyclerPool(JsonRecyclerPools.nonRecyclingPool()).build();

  private final JsonGenerator json;
  private final ReportJson.ExtraFields extra;

  private interface Fields<T> {
    void write(T value) throws IOException;
  }

  private ReportWriter(JsonGenerator json, ReportJson.ExtraFields extra) {
    this.json = json;
    this.extra = extra;
  }

  static void write(Report report, ReportJson.ExtraFields extra, OutputStream out)
      throws IOException {
    try (JsonGenerator json = FACTORY.createGenerator(out)) {
      json.disable(JsonGenerator.Feature.AUTO_CLOSE_TARGET);
      json.writeStartObject();
      new ReportWriter(json, extra).report(report);
      json.writeEndObject();
      json.writeRaw('\n');
    }
  }

  private void report(Report report) throws IOException {
    json.writeNumberField("format", ReportJson.FORMAT);
    json.writeStringField("mode", report.mode());
    object("nodes", report.nodes(), this::nodes);
    json.writeStringField("arm", report.arm());
    object("run", report.run(), this::run);
    object("agent", report.agent(), this::agent);
    if (report.hangs() != null) {
      objects("hangs", report.hangs(), this::hang);
    }
    if (report.blindSpots() != null) {
      strings("blindSpots", report.blindSpots());
    }
    if (!report.turns().isEmpty()) {
      objects("turns", report.turns(), turns -> TurnsJson.write(turns, json));
    }
    objects("locks", report.locks(), this::lock);
  }

  private void nodes(Report.Nodes nodes) throws IOException {
    json.writeStringField("kind", nodes.kind());
    json.writeNumberField("count", nodes.count());
    json.writeStringField("note", nodes.note());
    object("line", nodes.line(), model -> LineJson.write(model, json));
  }

  private void run(Report.Run run) throws IOException {
    json.writeStringField("version", run.version());
    json.writeStringField("jvm", run.jvm());
    json.writeNumberField("pid", run.pid());
    json.writeNumberField("cpus", run.cpus());
    json.writeNumberField("startMillis", run.startMillis());
    json.writeNumberField("durationMillis", run.durationMillis());
  }

  private void agent(Report.AgentState agent) throws IOException {
    json.writeBooleanField("tracing", agent.tracing());
    json.writeNumberField("classesWoven", agent.classesWoven());
    json.writeNumberField("errors", agent.errors());
    json.writeObjectFieldStart("dropped");
    for (Map.Entry<String, Long> limit : new TreeMap<>(agent.dropped()).entrySet()) {
      json.writeNumberField(limit.getKey(), limit.getValue());
    }
    json.writeEndObject();
    strings("notices", agent.notices());
    object("probeCost", agent.probeCost(), this::probeCost);
  }

  private void probeCost(Report.ProbeCost cost) throws IOException {
    json.writeNumberField("waitNanos", cost.waitNanos());
    json.writeNumberField("holdNanos", cost.holdNanos());
    json.writeNumberField("passageNanos", cost.passageNanos());
  }

  private void lock(LockReport lock) throws IOException {
    json.writeStringField("name", lock.key().name());
    json.writeStringField("type", lock.key().type());
    json.writeStringField("algorithm", lock.key().algorithm());
    json.writeStringField("access", lock.key().access());
    json.writeStringField("kind", lock.kind().id());
    strings("aliases", lock.aliases());
    json.writeNumberField("acquisitions", lock.counts().acquisitions());
    if (lock.counts().contendedOnly()) {
      json.writeBooleanField("contendedOnly", true);
    }
    json.writeNumberField("traced", lock.counts().traced());
    if (lock.effectiveTraced() != null) {
      json.writeNumberField("effectiveTraced", lock.effectiveTraced());
    }
    json.writeNumberField("reentries", lock.counts().reentries());
    json.writeNumberField("failed", lock.counts().failed());
    json.writeNumberField("bypassed", lock.counts().bypassed());
    json.writeNumberField("unresolved", lock.counts().unresolved());
    if (lock.contention() != null) {
      contention(lock.contention());
    }
    if (lock.blame() != null) {
      blame(lock.blame());
    }
    object("rmr", lock.rmr(), rmr -> rmr(lock, rmr));
    if (lock.transfers() != null) {
      LineJson.write(lock.transfers(), json);
    }
    object("waitNanos", Distribution.waits(lock), this::histogram);
    object("holdNanos", Distribution.holds(lock), this::histogram);
    object("stalls", lock.stalls(), this::stalls);
    objects("variables", lock.variables(), this::variable);
    object("handovers", lock.handovers(), this::handovers);
    objects("slices", lock.slices(), this::slice);
    extra.write(lock, json);
  }

  private void contention(LockReport.Contention contention) throws IOException {
    json.writeNumberField("waitedNanos", contention.waitedNanos());
    json.writeBooleanField("waitedEstimated", contention.estimated());
    json.writeNumberField("waits", contention.waits());
    json.writeNumberField("wakingNanos", contention.wakingNanos());
    object("waiting", contention.waiting(), this::waiting);
  }

  private void waiting(LockReport.Waiting waiting) throws IOException {
    json.writeNumberField("threads", waiting.threads());
    json.writeNumberField("longestNanos", waiting.longestNanos());
  }

  private void blame(Blame blame) throws IOException {
    json.writeNumberField("signalledNanos", blame.signalledNanos());
    json.writeNumberField("holderStacks", blame.holderStacks());
    objects("holders", blame.holders(), this::share);
    objects("waiters", blame.waiters(), this::share);
    json.writeNumberField("instanceCount", blame.instanceCount());
    objects("instances", blame.instances(), this::instance);
  }

  private void share(Share share) throws IOException {
    json.writeNumberField("nanos", share.nanos());
    json.writeStringField("kind", share.kind().id());
    json.writeStringField("thread", share.thread());
    strings("stack", share.stack());
    object("site", share.site(), this::site);
    strings("via", share.via());
  }

  private void site(Share.Site site) throws IOException {
    json.writeStringField("frame", site.frame());
    json.writeStringField("file", site.file());
  }

  private void instance(Blame.Instance instance) throws IOException {
    json.writeNumberField("waitedNanos", instance.waitedNanos());
    json.writeStringField("label", instance.label());
  }

  private void hang(Hang hang) throws IOException {
    json.writeStringField("kind", hang.kind().id());
    strings("locks", hang.locks());
    json.writeNumberField("nanos", hang.nanos());
    json.writeNumberField("waitingThreads", hang.waitingThreads());
    objects("threads", hang.threads(), this::hungThread);
  }

  private void hungThread(Hang.HungThread thread) throws IOException {
    json.writeStringField("name", thread.name());
    json.writeStringField("role", thread.role());
    strings("holds", thread.holds());
    json.writeStringField("waitsFor", thread.waitsFor());
    json.writeStringField("state", thread.state());
    json.writeBooleanField("virtual", thread.virtual());
    strings("stack", thread.stack());
  }

  private void rmr(LockReport lock, LockReport.Rmr rmr) throws IOException {
    for (Model model : rmr.models()) {
      object(model.id(), Distribution.rmrs(lock, model), this::histogram);
    }
  }

  private void counts(ModelCounts counts, String suffix) throws IOException {
    for (Model model : counts.models()) {
      json.writeNumberField(model.id() + suffix, counts.get(model));
    }
  }

  private void histogram(Distribution distribution) throws IOException {
    Histogram histogram = distribution.values();
    json.writeNumberField("count", histogram.getTotalCount());
    json.writeNumberField("min", histogram.getMinValue());
    json.writeNumberField("mean", histogram.getMean());
    for (Percentile percentile : Percentile.values()) {
      json.writeNumberField(percentile.id(), histogram.getValueAtPercentile(percentile.rank()));
    }
    json.writeNumberField("max", histogram.getMaxValue());
    json.writeStringField("hdr", HdrCodec.encode(histogram));
    strings("uncertain", distribution.uncertain().stream().map(Percentile::id).toList());
  }

  private void stalls(LockReport.Stalls stalls) throws IOException {
    json.writeNumberField("count", stalls.count());
    json.writeNumberField("maxNanos", stalls.maxNanos());
    objects("worst", stalls.worst(), this::stall);
  }

  private void stall(LockReport.Stall stall) throws IOException {
    json.writeNumberField("nanos", stall.nanos());
    json.writeNumberField("atMillis", stall.atMillis());
    json.writeStringField("thread", stall.thread());
    strings("stack", stall.stack());
  }

  private void variable(LockReport.Variable variable) throws IOException {
    json.writeStringField("name", variable.name());
    json.writeNumberField("reads", variable.reads());
    json.writeNumberField("writes", variable.writes());
    object("remote", variable.remote(), remote -> counts(remote, ""));
    json.writeBooleanField("ownerInferred", variable.ownerInferred());
    if (variable.readers() != null && variable.writers() != null) {
      json.writeNumberField("readers", variable.readers());
      json.writeNumberField("writers", variable.writers());
    }
  }

  private void handovers(LockReport.Handovers handovers) throws IOException {
    json.writeNumberField("local", handovers.local());
    json.writeNumberField("remote", handovers.remote());
    objects("traffic", handovers.traffic(), this::traffic);
  }

  private void traffic(LockReport.Traffic traffic) throws IOException {
    json.writeStringField("from", traffic.from());
    json.writeStringField("to", traffic.to());
    json.writeNumberField("count", traffic.count());
  }

  private void slice(LockReport.Slice slice) throws IOException {
    json.writeNumberField("offsetMillis", slice.offsetMillis());
    json.writeNumberField("durationMillis", slice.durationMillis());
    json.writeNumberField("acquisitions", slice.acquisitions());
    json.writeNumberField("traced", slice.traced());
    counts(slice.rmrSums(), "Sum");
    json.writeNumberField("waitNanosSum", slice.waitNanosSum());
    json.writeNumberField("holdNanosSum", slice.holdNanosSum());
    json.writeNumberField("threads", slice.threads());
    // JSON has no NaN, which is Jain's index of no threads.
    json.writeNumberField("fairness", Double.isFinite(slice.fairness()) ? slice.fairness() : 1);
    object("holdNanos", slice.holdNanos(), this::percentiles);
    if (slice.waitedNanos() != null) {
      json.writeNumberField("waitedNanos", slice.waitedNanos());
    }
  }

  private void percentiles(LockReport.Percentiles times) throws IOException {
    json.writeNumberField("p50", times.p50());
    json.writeNumberField("p90", times.p90());
    json.writeNumberField("p99", times.p99());
  }

  private <T> void object(String name, @Nullable T value, Fields<T> fields) throws IOException {
    if (value == null) {
      json.writeNullField(name);
      return;
    }
    json.writeObjectFieldStart(name);
    fields.write(value);
    json.writeEndObject();
  }

  private <T> void objects(String name, List<T> values, Fields<T> fields) throws IOException {
    json.writeArrayFieldStart(name);
    for (T value : values) {
      json.writeStartObject();
      fields.write(value);
      json.writeEndObject();
    }
    json.writeEndArray();
  }

  private void strings(String name, List<String> values) throws IOException {
    json.writeArrayFieldStart(name);
    for (String value : values) {
      json.writeString(value);
    }
    json.writeEndArray();
  }
}
