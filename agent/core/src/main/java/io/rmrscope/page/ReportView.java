package io.rmrscope.page;

import io.rmrscope.findings.Hangs;
import io.rmrscope.findings.Ranked;
import io.rmrscope.findings.Summary;
import io.rmrscope.report.Report;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A report as the page's scripts read it. The locks that most need a look come first.
 *
 * @param frames what the numbers in the stacks stand for
 */
record ReportView(
    String mode,
    Report.Nodes nodes,
    @Nullable String arm,
    Report.Run run,
    Report.AgentState agent,
    List<ModelView> models,
    SummaryView summary,
    Timeline timeline,
    List<HangView> hangs,
    List<LockView> locks,
    List<FrameTable.Frame> frames) {

  record ModelView(String id, String description) {}

  record SummaryView(
      boolean problem, String verdict, @Nullable String lead, List<String> blindSpots) {
    static SummaryView of(Summary summary) {
      String lead = summary.lead();
      return new SummaryView(
          summary.problem(),
          summary.verdict(),
          lead == null ? null : Prose.of(lead),
          summary.blindSpots());
    }
  }

  static ReportView of(Report report) {
    List<Ranked> ranked = Ranked.costliestFirst(report);
    Prefixes prefixes = new Prefixes(report.locks().stream().map(l -> l.key().name()).toList());
    Timeline timeline = Timeline.of(report);
    FrameTable frames = new FrameTable();
    List<HangView> hangs = Hangs.of(report).stream().map(h -> HangView.of(h, frames)).toList();
    List<LockView> locks =
        ranked.stream()
            .map(e -> LockView.of(e, prefixes.of(e.lock().key().name()), timeline, frames))
            .toList();
    return new ReportView(
        report.mode(),
        report.nodes(),
        report.arm(),
        report.run(),
        report.agent(),
        report.models().stream().map(m -> new ModelView(m.id(), m.description())).toList(),
        SummaryView.of(Summary.of(report, ranked)),
        timeline,
        hangs,
        locks,
        frames.frames());
  }
}
