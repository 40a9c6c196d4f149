package io.rmrscope.page;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.rmrscope.report.Report;
import org.jspecify.annotations.Nullable;

/** The page that shows one report. */
public final class ReportPage {
  private ReportPage() {}

  /** The page with {@code report} in it: one file that needs no network. */
  public static String html(Report report) {
    return page(ReportView.of(report));
  }

  /** The page for a running agent. It polls {@code /page.json}, and carries its own policy. */
  public static String live() {
    return page(null);
  }

  /** What the live page shows. The server must serve it at {@code /page.json}, as JSON. */
  public static byte[] data(Report report) {
    return Html.json(ReportView.of(report)).getBytes(UTF_8);
  }

  private static String page(@Nullable ReportView view) {
    return Html.page(
        "rmrscope",
        Html.resource(ReportPage.class, "report.html"),
        view,
        Html.resource(ReportPage.class, "lock-charts.js"),
        Html.resource(ReportPage.class, "lock-detail.js"),
        Html.resource(ReportPage.class, "lock-table.js"),
        Html.resource(ReportPage.class, "report.js"));
  }
}
