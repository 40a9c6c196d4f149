package io.rmrscope.publish;

import io.rmrscope.log.Log;
import io.rmrscope.threads.AgentThreads;
import java.io.Closeable;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.UnknownHostException;
import java.nio.ByteBuffer;
import java.nio.channels.SelectionKey;
import java.nio.channels.Selector;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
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
  private static final long TICK_MILLIS = 1000;
  private static final Duration CLOSE_PATIENCE = Duration.ofSeconds(10);

  private final String host;
  private final InetSocketAddress address;
  private final ServerSocketChannel listener;
  private final Selector selector;
  private final Function<String, Response> pages;
  private final Renderer scrapes;
  private final Renderer views;
  private final Thread thread = AgentThreads.create("http", this::serve);

  /** Oldest first. Only the server's thread uses it. */
  private final List<Connection> connections = new ArrayList<>();

  private volatile boolean closed;

  private Server(String host, ServerSocketChannel listener, Function<String, Response> pages)
      throws IOException {
    this.host = host;
    this.address = (InetSocketAddress) listener.getLocalAddress();
    this.listener = listener;
    this.pages = pages;
    this.selector = Selector.open();
    this.scrapes = new Renderer("http-scrape", this::render, selector::wakeup);
    this.views = new Renderer("http-view", this::render, selector::wakeup);
    listener.configureBlocking(false).register(selector, SelectionKey.OP_ACCEPT);
  }

  /** Starts serving {@code pages}, which maps a path to its response, on two threads at once. */
  static Server start(String host, int port, Function<String, Response> pages) throws IOException {
    InetSocketAddress address = new InetSocketAddress(host, port);
    if (address.isUnresolved()) {
      throw new UnknownHostException("unknown host");
    }
    ServerSocketChannel listener = ServerSocketChannel.open();
    try {
      Server server = new Server(host, listener.bind(address, 4 * MAX_CONNECTIONS), pages);
      server.thread.start();
      return server;
    } catch (IOException | RuntimeException e) {
      closeQuietly(listener);
      throw e;
    }
  }

  String url() {
    boolean bareIpv6 = host.contains(":") && !host.startsWith("[");
    return "http://" + (bareIpv6 ? "[" + host + "]" : host) + ":" + address.getPort() + "/";
  }

  private void serve() {
    while (!closed) {
      try {
        selector.select(connections.isEmpty() ? 0 : TICK_MILLIS);
        for (SelectionKey key : selector.selectedKeys()) {
          handle(key);
        }
        scrapes.advance(this::send);
        views.advance(this::send);
      } catch (IOException | RuntimeException | OutOfMemoryError e) {
        // Most likely the process is out of descriptors, threads or heap, which may pass.
        Log.get().debug("the HTTP server pauses", e);
        LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(TICK_MILLIS));
      }
      selector.selectedKeys().clear();
      Thread.interrupted(); // A stray interrupt would make select return at once, for ever.
      shed();
    }
    connections.forEach(Connection::close);
    closeQuietly(listener);
    closeQuietly(selector);
    scrapes.await(CLOSE_PATIENCE);
    views.await(CLOSE_PATIENCE);
  }

  private void handle(SelectionKey key) throws IOException {
    if (closed || !key.isValid()) {
      return;
    }
    if (key.attachment() instanceof Connection connection) {
      String head = connection.advance();
      if (head != null) {
        route(connection, head);
      }
    } else {
      accept();
    }
  }

  private void accept() throws IOException {
    SocketChannel channel = listener.accept();
    if (channel != null) {
      try {
        connections.add(new Connection(channel, selector));
      } catch (IOException | RuntimeException | OutOfMemoryError e) {
        closeQuietly(channel);
        throw e;
      }
    }
  }

  private void route(Connection client, String head) {
    Request request = Request.parse(head);
    if (request == null) {
      send(
          client, Response.error("400 Bad Request", "This is not an HTTP/1 request.").encode(true));
    } else if (address.getAddress().isLoopbackAddress() && !request.isAddressedTo(host)) {
      String advice = "Ask for localhost or an IP address: " + url();
      send(client, Response.error("403 Forbidden", advice).encode(request.wantsBody()));
    } else if (request.wantsBody() && !request.method().equals("GET")) {
      send(
          client,
          Response.error("405 Method Not Allowed", "This server is read-only.").encode(true));
    } else {
      (request.path().equals(Pages.METRICS) ? scrapes : views).add(client, request);
    }
  }

  private ByteBuffer render(Request request) {
    Response page = pages.apply(request.path());
    return (request.gzip() ? page.gzipped() : page).encode(request.wantsBody());
  }

  private void send(Connection client, ByteBuffer answer) {
    client.send(answer);
    shed();
  }

  /** Keeps the newest connections that fit the limits, and one response whatever its size. */
  private void shed() {
    long now = System.nanoTime();
    int kept = 0;
    long held = 0;
    for (int i = connections.size() - 1; i >= 0; i--) {
      Connection connection = connections.get(i);
      int bytes = connection.heldBytes();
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
    selector.wakeup();
    AgentThreads.join(thread, CLOSE_PATIENCE);
  }

  static void closeQuietly(Closeable resource) {
    try {
      resource.close();
    } catch (IOException e) {
      Log.get().debug("could not close a socket", e);
    }
  }
}
