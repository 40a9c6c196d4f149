package io.rmrscope.page;

import io.rmrscope.findings.Ranked;
import io.rmrscope.report.Report;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A report as the page's scripts read it. The locks that most need a look come first. */
record ReportView(
    String mode,
    Report.Nodes nodes,
    @Nullable String arm,
    Report.Run run,
    Report.AgentState agent,
    List<ModelView> models,
    List<LockView> locks) {

  record ModelView(String id, String description) {}

  static ReportView of(Report report) {
    return new ReportView(
        report.mode(),
        report.nodes(),
        report.arm(),
        report.run(),
        report.agent(),
        report.models().stream().map(m -> new ModelView(m.id(), m.description())).toList(),
        Ranked.costliestFirst(report).stream().map(LockView::of).toList());
  }
}
