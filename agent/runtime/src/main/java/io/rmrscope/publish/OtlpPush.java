package io.rmrscope.publish;

import io.rmrscope.metrics.Metrics;
import java.io.IOException;
import java.io.OutputStream;
import java.net.HttpURLConnection;
import java.net.URI;
import java.time.Duration;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Pushes the meters over OTLP/HTTP. They are cumulative, so a lost push needs no retry. */
final class OtlpPush {
  private static final int TIMEOUT_MILLIS = 10_000;
  private static final Duration CLOSE_PATIENCE = Duration.ofSeconds(3);

  private final URI endpoint;
  private final Supplier<Metrics> metrics;
  private final Periodic periodic;
  private volatile @Nullable HttpURLConnection inFlight;
  private volatile boolean abandoned;

  OtlpPush(URI url, Duration interval, Supplier<Metrics> metrics) {
    String path = url.getRawPath();
    this.endpoint = path == null || path.length() <= 1 ? url.resolve("/v1/metrics") : url;
    this.metrics = metrics;
    // Without the rest of the URL, which may hold a secret.
    String target = url.getRawAuthority().replaceFirst(".*@", "");
    this.periodic = new Periodic("otlp", "push metrics to " + target, interval, this::push);
  }

  OtlpPush start() {
    periodic.start();
    return this;
  }

  /** Asks for a push now, and returns at once. */
  void pushNow() {
    periodic.runNow();
  }

  /** Asks for one last push, and returns at once. */
  void finish() {
    periodic.finish();
  }

  /** Waits a bounded time for the last push, then cuts off a collector that does not answer. */
  void await() {
    if (!periodic.await(CLOSE_PATIENCE)) {
      abandoned = true;
      HttpURLConnection connection = inFlight;
      if (connection != null) {
        connection.disconnect();
      }
    }
  }

  private void push() throws IOException {
    byte[] body = metrics.get().otlp(Identity.SERVICE, Identity.INSTANCE);
    HttpURLConnection connection = (HttpURLConnection) endpoint.toURL().openConnection();
    inFlight = connection;
    try {
      if (!abandoned) {
        post(connection, body);
      }
    } finally {
      connection.disconnect();
    }
  }

  private static void post(HttpURLConnection connection, byte[] body) throws IOException {
    connection.setConnectTimeout(TIMEOUT_MILLIS);
    connection.setReadTimeout(TIMEOUT_MILLIS);
    connection.setInstanceFollowRedirects(false);
    connection.setRequestProperty("Content-Type", "application/x-protobuf");
    // A connection kept alive would start the JDK's keep-alive thread, which outlives a detach.
    connection.setRequestProperty("Connection", "close");
    connection.setFixedLengthStreamingMode(body.length);
    connection.setDoOutput(true);
    try (OutputStream out = connection.getOutputStream()) {
      out.write(body);
    }
    int status = connection.getResponseCode();
    if (status / 100 != 2) {
      throw new IOException("the collector answered with HTTP status " + status);
    }
  }
}
