package io.rmrscope.publish;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.rmrscope.log.Log;
import io.rmrscope.metrics.Metrics;
import io.rmrscope.page.ReportPage;
import io.rmrscope.report.Report;
import io.rmrscope.report.ReportJson;
import io.rmrscope.threads.Heap;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Function;
import java.util.function.Supplier;

/** What each path serves. The libraries behind a path load when it is first asked for. */
final class Pages implements Function<Request, Response> {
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
  public Response apply(Request request) {
    String path = request.path();
    if (Heap.standAside()) {
      return Response.error("503 Service Unavailable", "The heap is nearly full. Try again soon.");
    }
    try {
      return switch (path) {
        case METRICS ->
            Response.ok(
                Metrics.PROMETHEUS_CONTENT_TYPE,
                metrics.get().prometheus(request.scraper())::writeTo);
        case "/report.json" -> json(reports.get());
        case "/page.json" -> Response.ok(JSON, ReportPage.data(reports.get()));
        case "/page.alive" -> Response.ok("text/plain", new byte[0]);
        case "/" -> Response.ok("text/html; charset=utf-8", ReportPage.live().getBytes(UTF_8));
        default -> Response.error("404 Not Found", "Try /, /metrics or /report.json.");
      };
    } catch (RuntimeException | LinkageError | VirtualMachineError e) {
      if (!Heap.ranOut(e) && !warned.getAndSet(true)) {
        Log.get().warn("cannot serve {}: {}", path, e.toString());
      }
      return Response.error("500 Internal Server Error", "Cannot serve " + path + ": " + e);
    }
  }

  private static Response json(Report report) {
    return Response.ok(JSON, out -> ReportJson.write(report, out));
  }
}
