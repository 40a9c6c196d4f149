package io.rmrscope.testing;

import io.rmrscope.report.Distance;
import io.rmrscope.report.Hang;
import io.rmrscope.report.LineModel;
import io.rmrscope.report.LockReport;
import io.rmrscope.report.Report;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** Builds a report by hand: {@code report().with(lock("a.B.lock").dsm(7, 100)).build()}. */
public final class ReportBuilder {
  private final List<LockReport> locks = new ArrayList<>();
  private final List<String> notices = new ArrayList<>();
  private final Map<String, Long> dropped = new TreeMap<>();
  private String mode = "exact";
  private Report.Nodes nodes = new Report.Nodes("thread", 0, null, null);
  private String arm;
  private List<Hang> hangs;
  private List<String> blindSpots;
  private long startMillis = 1_700_000_000_000L;
  private long durationMillis = 10_000;
  private boolean tracing = true;
  private int cpus = 2;
  private long errors;
  private Report.ProbeCost probeCost;

  private ReportBuilder() {}

  /** An exact run of ten seconds, with each thread a node. */
  public static ReportBuilder report() {
    return new ReportBuilder();
  }

  public ReportBuilder with(LockBuilder... entries) {
    for (LockBuilder entry : entries) {
      locks.add(entry.build());
    }
    return this;
  }

  public ReportBuilder sampled() {
    mode = "sampled";
    return this;
  }

  public ReportBuilder nodes(String kind, int count, String note) {
    nodes = new Report.Nodes(kind, count, note, nodes.line());
    return this;
  }

  /** The run counted the line model, and measured a transfer between cores at {@code nanos}. */
  public ReportBuilder lines(String kind, double nanos) {
    LineModel line = new LineModel(kind, 64, Map.of(Distance.CORE, nanos), true);
    nodes = new Report.Nodes(nodes.kind(), nodes.count(), nodes.note(), line);
    return this;
  }

  public ReportBuilder cpus(int count) {
    cpus = count;
    return this;
  }

  public ReportBuilder arm(String label) {
    arm = label;
    return this;
  }

  public ReportBuilder ran(long fromMillis, long forMillis) {
    startMillis = fromMillis;
    durationMillis = forMillis;
    return this;
  }

  public ReportBuilder notice(String text) {
    notices.add(text);
    return this;
  }

  public ReportBuilder dropped(String limit, long count) {
    dropped.put(limit, count);
    return this;
  }

  /** A fault has turned tracing off. */
  public ReportBuilder faulted() {
    tracing = false;
    errors++;
    return this;
  }

  public ReportBuilder probeCost(long waitNanos, long holdNanos, long passageNanos) {
    probeCost = new Report.ProbeCost(waitNanos, holdNanos, passageNanos);
    return this;
  }

  public ReportBuilder hangs(Hang... all) {
    hangs = List.of(all);
    return this;
  }

  public ReportBuilder blindSpots(String... sentences) {
    blindSpots = List.of(sentences);
    return this;
  }

  public Report build() {
    return new Report(
        mode,
        nodes,
        arm,
        new Report.Run("0.1.0", "Test VM 17", 4242, cpus, startMillis, durationMillis),
        new Report.AgentState(
            tracing, 12, errors, Map.copyOf(dropped), List.copyOf(notices), probeCost),
        List.copyOf(locks),
        hangs,
        blindSpots);
  }
}
