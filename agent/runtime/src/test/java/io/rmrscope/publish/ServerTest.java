package io.rmrscope.publish;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.rmrscope.net.Listener;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.net.URI;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.zip.GZIPInputStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ServerTest {
  /** More than the socket buffers hold, so a client that does not read leaves it half sent. */
  private static final int BIG = 10 << 20;

  private final List<Socket> idlers = new ArrayList<>();
  private final Semaphore viewsBegun = new Semaphore(0);
  private final Semaphore viewsMayEnd = new Semaphore(0);
  private final AtomicInteger views = new AtomicInteger();
  private Server server;
  private int port;

  @BeforeEach
  void start() throws IOException {
    server = Server.start("127.0.0.1", listen(0), this::page);
    port = URI.create(server.url()).getPort();
  }

  Listener listen(int on) throws IOException {
    return Listener.open("127.0.0.1", on);
  }

  private Response page(Request request) {
    String path = request.path();
    if (path.equals("/page.json")) {
      viewsBegun.release();
      viewsMayEnd.acquireUninterruptibly();
      return Response.ok("text/plain", ("view " + views.incrementAndGet()).getBytes(UTF_8));
    } else if (path.equals("/scraper")) {
      return Response.ok("text/plain", String.valueOf(request.scraper()).getBytes(UTF_8));
    } else if (path.equals("/heavy")) {
      throw new OutOfMemoryError("planted");
    }
    return Response.ok("text/plain", path.equals("/big") ? new byte[BIG] : path.getBytes(UTF_8));
  }

  private String scraper(int fromHost, String timeout) throws IOException {
    InetAddress from = InetAddress.getByAddress(new byte[] {127, 0, 0, (byte) fromHost});
    try (Socket socket = new Socket(InetAddress.getLoopbackAddress(), port, from, 0)) {
      String header = "X-Prometheus-Scrape-Timeout-Seconds: " + timeout;
      String request = "GET /scraper HTTP/1.1\r\n" + header + "\r\n\r\n";
      socket.getOutputStream().write(request.getBytes(ISO_8859_1));
      String response = new String(socket.getInputStream().readAllBytes(), UTF_8);
      return response.substring(response.indexOf("\r\n\r\n") + 4);
    }
  }

  @Test
  @EnabledOnOs(value = OS.LINUX, disabledReason = "needs a second loopback address")
  void aScraperIsKnownByItsHeaderAndToldFromAnotherByItsAddress() throws IOException {
    assertThat(scraper(1, "2.5"))
        .contains("timeoutMillis=2500")
        .isEqualTo(scraper(1, "2.500000"))
        .isNotEqualTo(scraper(2, "2.5"));
    assertThat(scraper(1, "soon")).isEqualTo("null");
    assertThat(RawHttp.get(port, "/scraper")).isEqualTo("null");
  }

  @AfterEach
  void stop() throws IOException {
    viewsMayEnd.release(Server.MAX_CONNECTIONS);
    server.close();
    for (Socket socket : idlers) {
      socket.close();
    }
  }

  @Test
  void servesAPathWithoutItsQuery() throws IOException {
    assertThat(RawHttp.get(port, "/metrics?x=1")).isEqualTo("/metrics");
    assertThat(RawHttp.get(port, "/big").length()).isEqualTo(BIG);
  }

  @Test
  void servesAWholeUrlAndTakesTheHostFromIt() throws IOException {
    assertThat(RawHttp.get(port, "http://127.0.0.1:" + port + "/metrics?x=/y"))
        .isEqualTo("/metrics");
    assertThat(RawHttp.get(port, "HTTP://LOCALHOST?x")).isEqualTo("/");
    assertThat(RawHttp.exchange(port, RawHttp.request("http://rebound.example/metrics")))
        .startsWith("HTTP/1.1 403");
  }

  @ParameterizedTest
  @ValueSource(strings = {"GET /a HTTP/1.1", "HEAD /a HTTP/1.1", "POST /a HTTP/1.1", "hello"})
  void everyResponseHasADate(String line) throws IOException {
    assertThat(RawHttp.exchange(port, line + "\r\n\r\n"))
        .containsPattern("\r\nDate: \\w{3}, \\d\\d \\w{3} 2\\d{3} [\\d:]{8} GMT\r\n");
    assertThat(Response.date(784_111_777))
        .as("RFC 9110's example")
        .isEqualTo("Sun, 06 Nov 1994 08:49:37 GMT");
  }

  @Test
  void answersHeadWithTheLengthAlone() throws IOException {
    assertThat(RawHttp.exchange(port, "HEAD /abc HTTP/1.0\n\n"))
        .contains("Content-Length: 4\r\n")
        .endsWith("\r\n\r\n");
  }

  @Test
  void compressesOnlyWhenAsked() throws IOException {
    try (Socket socket =
        RawHttp.send(port, "GET /a HTTP/1.1\r\naccept-encoding: br, gzip\r\n\r\n")) {
      byte[] bytes = socket.getInputStream().readAllBytes();
      int body = new String(bytes, ISO_8859_1).indexOf("\r\n\r\n") + 4;
      assertThat(new GZIPInputStream(new ByteArrayInputStream(bytes, body, bytes.length - body)))
          .hasContent("/a");
    }
    assertThat(RawHttp.exchange(port, "GET /a HTTP/1.1\r\nAccept-Encoding: gzip;q=0\r\n\r\n"))
        .endsWith("\r\n\r\n/a");
  }

  @ParameterizedTest
  @ValueSource(strings = {"POST", "PUT", "DELETE", "PATCH"})
  void isReadOnly(String method) throws IOException {
    String request = method + " / HTTP/1.1\r\nContent-Length: 50000\r\n\r\n" + "x".repeat(50_000);
    assertThat(RawHttp.exchange(port, request)).startsWith("HTTP/1.1 405").contains("read-only");
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "hello", "GET metrics HTTP/1.1", "PRI * HTTP/2.0", "\0\377"})
  void refusesWhatIsNotHttp(String line) throws IOException {
    assertThat(RawHttp.exchange(port, line + "\r\n\r\n")).startsWith("HTTP/1.1 400");
  }

  @Test
  void refusesAnOversizedRequest() throws IOException {
    assertThat(RawHttp.exchange(port, "GET / HTTP/1.1\r\nCookie: " + "x".repeat(20_000)))
        .startsWith("HTTP/1.1 431");
  }

  @ParameterizedTest
  @ValueSource(strings = {"site.test", "localhost.site.test:80", "127.0.0.1.site.test"})
  void refusesAForeignHostName(String host) throws IOException {
    assertThat(RawHttp.exchange(port, "GET /secret HTTP/1.1\r\nhOsT: " + host + "\r\n\r\n"))
        .startsWith("HTTP/1.1 403")
        .doesNotContain("secret");
  }

  @ParameterizedTest
  @ValueSource(strings = {"localhost", "LOCALHOST:8080", "127.0.0.1:9477", "[::1]:9477", "[::1]"})
  void acceptsLoopbackNamesOnAnyPort(String host) throws IOException {
    assertThat(RawHttp.exchange(port, "GET / HTTP/1.1\r\nHost: " + host + "\r\n\r\n"))
        .startsWith("HTTP/1.1 200");
  }

  @Test
  void waitsForARequestThatComesInPiecesWhileServingOthers() throws IOException {
    try (Socket slow = RawHttp.send(port, "GET /slow HTTP/1.1\r\n\r")) {
      assertThat(RawHttp.get(port, "/quick")).isEqualTo("/quick");
      slow.getOutputStream().write('\n');
      assertThat(answerTo(slow)).endsWith("/slow");
    }
  }

  @Test
  void aScrapeDoesNotWaitForAPageThatIsBeingMade() throws IOException {
    Socket viewer = askForAView();
    viewsBegun.acquireUninterruptibly();
    assertThat(RawHttp.get(port, "/metrics")).isEqualTo("/metrics");
    viewsMayEnd.release();
    assertThat(answerTo(viewer)).endsWith("view 1");
  }

  @Test
  void viewersWhoComeMeanwhileShareTheNextPage() throws IOException {
    Socket first = askForAView();
    viewsBegun.acquireUninterruptibly();
    List<Socket> later = List.of(askForAView(), askForAView(), askForAView());
    RawHttp.get(port, "/metrics"); // By its answer the server has read the requests before it.
    viewsMayEnd.release(later.size() + 1);
    assertThat(answerTo(first)).endsWith("view 1");
    for (Socket viewer : later) {
      assertThat(answerTo(viewer)).endsWith("view 2");
    }
  }

  @Test
  void anAnswerThatDoesNotFitTheHeapCostsOnlyItsClient() throws IOException {
    assertThat(RawHttp.exchange(port, RawHttp.request("/heavy"))).isEmpty();
    assertThat(RawHttp.get(port, "/a")).isEqualTo("/a");
  }

  private Socket askForAView() throws IOException {
    Socket socket = RawHttp.send(port, RawHttp.request("/page.json"));
    idlers.add(socket);
    return socket;
  }

  private static String answerTo(Socket socket) throws IOException {
    return new String(socket.getInputStream().readAllBytes(), UTF_8);
  }

  @Test
  void silentClientsGiveWayOldestFirst() throws IOException {
    for (int i = 0; i < 2 * Server.MAX_CONNECTIONS; i++) {
      idlers.add(RawHttp.send(port, ""));
    }
    assertThat(RawHttp.get(port, "/a")).isEqualTo("/a");
    idlers.get(0).setSoTimeout(10_000); // Well before a connection's time is up.
    assertThat(idlers.get(0).getInputStream().read()).isEqualTo(-1);
  }

  @Test
  void clientsThatDoNotReadHoldUpNobodyAndLittleMemory() throws IOException {
    for (int i = 0; i < 3; i++) {
      idlers.add(RawHttp.send(port, RawHttp.request("/big")));
      assertThat(idlers.get(i).getInputStream().read()).isEqualTo('H');
    }
    assertThat(RawHttp.get(port, "/a")).isEqualTo("/a");
    assertThat(idlers.get(0).getInputStream().readAllBytes().length).isLessThan(BIG);
    assertThat(idlers.get(2).getInputStream().readAllBytes().length).isGreaterThan(BIG);
  }

  @Test
  void closingFreesThePortDespiteAStuckClient() throws IOException {
    idlers.add(RawHttp.send(port, RawHttp.request("/big")));
    assertThat(idlers.get(0).getInputStream().read()).isEqualTo('H');
    server.close();
    server = Server.start("127.0.0.1", listen(port), this::page);
    assertThat(RawHttp.get(port, "/again")).isEqualTo("/again");
  }
}
