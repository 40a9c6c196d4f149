package io.rmrscope.publish;

import io.rmrscope.config.Options;
import io.rmrscope.config.OtlpOptions;
import io.rmrscope.log.Log;
import io.rmrscope.metrics.Metrics;
import io.rmrscope.net.Listener;
import io.rmrscope.report.Report;
import io.rmrscope.report.ReportFile;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Every output that the options ask for. One that cannot start becomes one of the {@link
 * #problems}, and the others run.
 */
public final class Outputs implements AutoCloseable {
  /** Only a disk that hangs takes this long, and it must not keep the JVM from exiting. */
  private static final Duration WRITE_PATIENCE = Duration.ofSeconds(30);

  private static final String GAVE_UP = "gave up waiting for the last report to be written";

  private final Options options;
  private final Supplier<Report> source;
  private final List<String> problems = new ArrayList<>();
  private final AtomicBoolean closed = new AtomicBoolean();
  private final BinderFeed binder = new BinderFeed(this::metrics);
  private volatile @Nullable Periodic writer;
  private volatile @Nullable OtlpPush otlp;
  private volatile @Nullable Server server;
  private @Nullable Metrics metrics;
  private volatile @Nullable String lastReportProblem = GAVE_UP;

  private Outputs(Options options, Supplier<Report> source, boolean apart) {
    this.options = options;
    this.source = source;
    try {
      writer = startWriter();
      otlp = startOtlp();
      server = startServer(apart);
    } catch (RuntimeException | Error e) {
      close();
      throw e;
    }
  }

  /**
   * Starts the outputs. {@code reports} gives a fresh cumulative snapshot each time. It is called
   * from several threads, by one at a time, and last during {@link #close}.
   */
  public static Outputs start(Options options, Supplier<Report> reports) {
    return new Outputs(options, reports, false);
  }

  /** As {@link #start}, for a JVM whose network settings may be yet to be chosen. */
  public static Outputs startApart(Options options, Supplier<Report> reports) {
    return new Outputs(options, reports, true);
  }

  /** A whole message for each output that could not start. None of them has been logged. */
  public List<String> problems() {
    return List.copyOf(problems);
  }

  /** Where the page is served, or null if it is not. */
  public @Nullable String url() {
    return server == null ? null : server.url();
  }

  /** The meters for the application's own registry, in the JDK's types. */
  public List<Map<String, Object>> meters() {
    return binder.meters();
  }

  /** After {@link #close}: why the last report was not written, or null if nothing went wrong. */
  public @Nullable String lastReportProblem() {
    return lastReportProblem;
  }

  /** Writes even after a problem, since the folder may yet appear. */
  private @Nullable Periodic startWriter() {
    Path file = options.report();
    if (file == null) {
      return null;
    }
    Periodic periodic =
        new Periodic(
            "report",
            "write the report",
            options.interval(),
            () -> ReportFile.write(file, report()));
    String problem = ReportFile.problemWith(file);
    if (problem != null) {
      problems.add(problem);
      periodic.knownToFail();
    }
    return periodic.start();
  }

  private @Nullable OtlpPush startOtlp() {
    OtlpOptions settings = options.otlp();
    for (String notice : settings.notices()) {
      Log.get().warn("{}", notice);
    }
    URI url = settings.endpoint();
    return url == null ? null : new OtlpPush(url, settings, this::metrics).start();
  }

  private @Nullable Server startServer(boolean apart) {
    if (options.port().isEmpty()) {
      return null;
    }
    int port = options.port().getAsInt();
    try {
      String host = options.host();
      Pages pages = new Pages(this::report, this::metrics);
      Listener listener = apart ? Listener.openApart(host, port) : Listener.open(host, port);
      Server started = Server.start(host, listener, pages);
      Log.get().info("serving {}", started.url());
      return started;
    } catch (IOException | RuntimeException e) {
      problems.add(
          "cannot serve on "
              + options.host()
              + ":"
              + port
              + ": "
              + reason(e)
              + " (port=0 takes any free port, and port=off serves nothing)");
      return null;
    }
  }

  private static String reason(Throwable e) {
    return e.getMessage() == null ? e.toString() : e.getMessage();
  }

  private synchronized Report report() {
    return source.get();
  }

  private synchronized Metrics metrics() {
    if (metrics == null) {
      int cap = options.maxSeries();
      metrics =
          options.leanMetrics() ? Metrics.lean(this::report, cap) : new Metrics(this::report, cap);
    }
    return metrics;
  }

  /** For the start of a shutdown, whose end may never come. Writes and pushes in the background. */
  public void flush() {
    if (writer != null) {
      writer.runNow();
    }
    if (otlp != null) {
      otlp.pushNow();
    }
  }

  /**
   * Writes the last report, makes the last push, frees the port and ends the threads. It may be
   * called from a shutdown hook, and again later, which does nothing.
   */
  @Override
  public void close() {
    if (closed.getAndSet(true)) {
      return;
    }
    if (writer != null) {
      writer.finish();
    }
    if (otlp != null) {
      otlp.finish();
    }
    if (server != null) {
      server.close();
    }
    binder.close();
    if (writer == null || writer.await(WRITE_PATIENCE)) {
      lastReportProblem = writer == null ? null : writer.failure();
    } else {
      Log.get().warn(GAVE_UP);
    }
    if (otlp != null) {
      otlp.await();
    }
  }
}
