package io.rmrscope.publish;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.rmrscope.log.Log;
import io.rmrscope.metrics.Metrics;
import io.rmrscope.page.ReportPage;
import io.rmrscope.report.Report;
import io.rmrscope.report.ReportJson;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Function;
import java.util.function.Supplier;

/** What each path serves. The libraries behind a path load when it is first asked for. */
final class Pages implements Function<String, Response> {
  static final String METRICS = "/metrics";

  private static final String JSON = "application/json";

  private final Supplier<Report> reports;
  private final Supplier<Metrics> metrics;
  private final AtomicBoolean warned = new AtomicBoolean();

  Pages(Supplier<Report> reports, Supplier<Metrics> metrics) {
    this.reports = reports;
    this.metrics = metrics;
  }

  @Override
  public Response apply(String path) {
    try {
      return switch (path) {
        case METRICS -> Response.ok(Metrics.PROMETHEUS_CONTENT_TYPE, metrics.get().prometheus());
        case "/report.json" -> Response.ok(JSON, ReportJson.toBytes(reports.get()));
        case "/page.json" -> Response.ok(JSON, ReportPage.data(reports.get()));
        case "/" -> Response.ok("text/html; charset=utf-8", ReportPage.live().getBytes(UTF_8));
        default -> Response.error("404 Not Found", "Try /, /metrics or /report.json.");
      };
    } catch (RuntimeException | LinkageError | VirtualMachineError e) {
      if (!warned.getAndSet(true)) {
        Log.get().warn("cannot serve {}: {}", path, e.toString());
      }
      return Response.error("500 Internal Server Error", "Cannot serve " + path + ": " + e);
    }
  }
}
