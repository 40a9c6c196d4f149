package io.rmrscope.page;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.rmrscope.report.Report;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The page that shows one report. */
public final class ReportPage {
  /** Each uses only those before it. */
  private static final List<String> SCRIPTS =
      List.of(
          "/META-INF/resources/webjars/d3-hierarchy/3.1.2/dist/d3-hierarchy.min.js",
          "patch.js",
          "view.js",
          "parts.js",
          "summary.js",
          "timeline.js",
          "flame-tree.js",
          "flame-graph.js",
          "lock-blame.js",
          "lock-charts.js",
          "lock-rmr.js",
          "lock-detail.js",
          "lock-table.js",
          "live.js",
          "report.js");

  private ReportPage() {}

  /** The page with {@code report} in it: one file that needs no network. */
  public static String html(Report report) {
    return page(ReportView.of(report));
  }

  /**
   * The page for a running agent. It polls {@code /page.json}, or while it is paused {@code
   * /page.alive}, of which any answer will do. It carries its own policy.
   */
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
        "<style>" + resource("report.css") + "</style>\n" + resource("report.html"),
        view,
        SCRIPTS.stream().map(ReportPage::resource).toArray(String[]::new));
  }

  private static String resource(String name) {
    return Html.resource(ReportPage.class, name);
  }
}
