package io.rmrscope.publish;

import io.rmrscope.net.Listener;
import io.rmrscope.net.Peer;
import io.rmrscope.threads.AgentThreads;
import io.rmrscope.threads.Heap;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Function;

/**
 * A read-only HTTP/1 server with bounded memory. One daemon thread does all input and output.
 *
 * <p>The JDK's server would need a further module, share its static settings with the application's
 * and ask for a logger. The frameworks bring thread pools, native code or {@code Unsafe}. Three
 * read-only paths need none of that.
 *
 * <p>No socket operation blocks, so a client that stops sending or reading delays nobody. It is
 * dropped when its time is up, or sooner when newer clients need its place. A large report takes
 * seconds to render, so scrapes have a {@link Renderer} of their own, and queue behind no page.
 */
final class Server implements AutoCloseable {
  static final int MAX_CONNECTIONS = 64;
  private static final long MAX_HELD_BYTES = 16 << 20;
  private static final int TICK_MILLIS = 1000;
  private static final Duration CLOSE_PATIENCE = Duration.ofSeconds(10);

  private final String host;
  private final Listener listener;
  private final Function<Request, Response> pages;
  private final Renderer scrapes;
  private final Renderer views;
  private final Thread thread = AgentThreads.create("http", this::serve);

  /** Oldest first. Only the server's thread uses it. */
  private final List<Connection> connections = new ArrayList<>();

  private volatile boolean closed;

  private Server(String host, Listener listener, Function<Request, Response> pages) {
    this.host = host;
    this.listener = listener;
    this.pages = pages;
    this.scrapes = new Renderer("http-scrape", this::render, listener::wake);
    this.views = new Renderer("http-view", this::render, listener::wake);
  }

  /**
   * Starts serving {@code pages}, which maps a request to its response, on two threads at once.
   *
   * @param host what {@code listener} was opened for
   */
  static Server start(String host, Listener listener, Function<Request, Response> pages) {
    try {
      Server server = new Server(host, listener, pages);
      server.thread.start();
      return server;
    } catch (RuntimeException | Error e) {
      listener.close();
      throw e;
    }
  }

  String url() {
    boolean bareIpv6 = host.contains(":") && !host.startsWith("[");
    return "http://" + (bareIpv6 ? "[" + host + "]" : host) + ":" + listener.port() + "/";
  }

  private void serve() {
    while (!closed) {
      try {
        listener.await(connections.isEmpty() ? Integer.MAX_VALUE : TICK_MILLIS);
        advance();
      } catch (IOException | RuntimeException | Error e) {
        // Most likely the process is out of descriptors, threads or heap, which may pass.
        boolean unused = Heap.ranOut(e);
        Thread.interrupted();
        LockSupport.parkNanos(TICK_MILLIS * 1_000_000L);
      }
    }
    for (int i = 0; i < connections.size(); i++) {
      connections.get(i).close();
    }
    listener.close();
    scrapes.await(CLOSE_PATIENCE);
    views.await(CLOSE_PATIENCE);
  }

  /** There are so few connections that each is simply asked. */
  private void advance() throws IOException {
    try {
      for (Connection connection : connections) {
        advance(connection);
      }
      scrapes.advance(Connection::send);
      views.advance(Connection::send);
      accept();
    } finally {
      shed();
    }
  }

  private void advance(Connection connection) {
    try {
      String head = connection.advance();
      if (head != null) {
        route(connection, head);
      }
    } catch (RuntimeException | Error e) {
      connection.close(); // Its request is lost, so it should not be left to wait.
      throw e;
    }
  }

  private void accept() throws IOException {
    Peer peer = closed ? null : listener.accept();
    if (peer != null) {
      try {
        connections.add(new Connection(peer));
      } catch (RuntimeException | Error e) {
        peer.close();
        throw e;
      }
    }
  }

  private void route(Connection client, String head) {
    Request request = Request.parse(head, client.address());
    if (request == null) {
      client.send(Response.error("400 Bad Request", "This is not an HTTP/1 request.").encode(true));
    } else if (listener.isLoopback() && !request.isAddressedTo(host)) {
      String advice = "Ask for localhost or an IP address: " + url();
      client.send(Response.error("403 Forbidden", advice).encode(request.wantsBody()));
    } else if (request.wantsBody() && !request.method().equals("GET")) {
      client.send(
          Response.error("405 Method Not Allowed", "This server is read-only.").encode(true));
    } else {
      (request.path().equals(Pages.METRICS) ? scrapes : views).add(client, request);
    }
  }

  private List<ByteBuffer> render(Request request) {
    Response page = pages.apply(request);
    return (request.gzip() ? page.gzipped() : page).encode(request.wantsBody());
  }

  /** Keeps the newest connections that fit the limits, and one response whatever its size. */
  private void shed() {
    long now = System.nanoTime();
    int kept = 0;
    long held = 0;
    for (int i = connections.size() - 1; i >= 0; i--) {
      Connection connection = connections.get(i);
      long bytes = connection.heldBytes();
      boolean fits = held == 0 || bytes == 0 || held + bytes <= MAX_HELD_BYTES;
      if (connection.isLive(now) && kept < MAX_CONNECTIONS && fits) {
        kept++;
        held += bytes;
      } else {
        connections.remove(i).close();
      }
    }
  }

  /** Drops every client, frees the port and ends the threads. */
  @Override
  public void close() {
    closed = true;
    listener.wake();
    AgentThreads.join(thread, CLOSE_PATIENCE);
  }
}
