package io.rmrscope.publish;

import static java.util.concurrent.TimeUnit.MINUTES;
import static org.assertj.core.api.Assertions.assertThat;

import com.sun.net.httpserver.Headers;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import io.opentelemetry.proto.collector.metrics.v1.ExportMetricsServiceRequest;
import io.opentelemetry.proto.metrics.v1.ResourceMetrics;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.Map;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.zip.GZIPInputStream;

/** A mock collector on loopback. It gives the scripted answers in turn, and then accepts all. */
public final class ScriptedCollector implements AutoCloseable {
  static final InetSocketAddress ANY_PORT =
      new InetSocketAddress(InetAddress.getLoopbackAddress(), 0);

  public record Push(String target, Headers headers, ResourceMetrics metrics, long nanos) {}

  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  private record Answer(int status, Map<String, String> headers, byte[] body) {}

  final BlockingQueue<Push> received = new LinkedBlockingQueue<>();
  private final BlockingQueue<Answer> script = new LinkedBlockingQueue<>();
  private final HttpServer server;

  public ScriptedCollector() throws IOException {
    this(HttpServer.create(ANY_PORT, 0));
  }

  ScriptedCollector(HttpServer server) {
    this.server = server;
    server.createContext("/", this::serve);
    server.start();
  }

  public void answer(int status, Map<String, String> headers, byte... body) {
    script.add(new Answer(status, headers, body));
  }

  public String address() {
    return "127.0.0.1:" + server.getAddress().getPort();
  }

  public Push next() throws InterruptedException {
    Push push = received.poll(2, MINUTES);
    assertThat(push).as("a push").isNotNull();
    return push;
  }

  private void serve(HttpExchange exchange) throws IOException {
    Headers headers = exchange.getRequestHeaders();
    InputStream body = exchange.getRequestBody();
    if ("gzip".equals(headers.getFirst("Content-Encoding"))) {
      body = new GZIPInputStream(body);
    }
    ResourceMetrics metrics = ExportMetricsServiceRequest.parseFrom(body).getResourceMetrics(0);
    received.add(
        new Push(exchange.getRequestURI().toString(), headers, metrics, System.nanoTime()));
    Answer answer = script.isEmpty() ? new Answer(200, Map.of(), new byte[0]) : script.remove();
    answer.headers().forEach(exchange.getResponseHeaders()::add);
    exchange.sendResponseHeaders(
        answer.status(), answer.body().length == 0 ? -1 : answer.body().length);
    exchange.getResponseBody().write(answer.body());
    exchange.close();
  }

  @Override
  public void close() {
    server.stop(0);
  }
}
