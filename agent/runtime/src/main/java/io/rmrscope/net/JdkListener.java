package io.rmrscope.net;

import java.io.Closeable;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.UnknownHostException;
import java.nio.ByteBuffer;
import java.nio.channels.SelectionKey;
import java.nio.channels.Selector;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;
import org.jspecify.annotations.Nullable;

/** Listens through the JDK's channels, on any system. */
final class JdkListener implements Listener {
  private final ServerSocketChannel channel;
  private final Selector selector;
  private final InetSocketAddress address;

  private JdkListener(ServerSocketChannel channel, Selector selector) throws IOException {
    this.channel = channel;
    this.selector = selector;
    address = (InetSocketAddress) channel.getLocalAddress();
    channel.configureBlocking(false).register(selector, SelectionKey.OP_ACCEPT);
  }

  static Listener open(String host, int port) throws IOException {
    InetSocketAddress address = new InetSocketAddress(host, port);
    if (address.isUnresolved()) {
      throw new UnknownHostException("unknown host");
    }
    ServerSocketChannel channel = ServerSocketChannel.open();
    try {
      return new JdkListener(channel.bind(address, BACKLOG), Selector.open());
    } catch (IOException | RuntimeException | Error e) {
      closeQuietly(channel);
      throw e;
    }
  }

  @Override
  public int port() {
    return address.getPort();
  }

  @Override
  public boolean isLoopback() {
    return address.getAddress().isLoopbackAddress();
  }

  @Override
  public void await(int millis) throws IOException {
    Thread.interrupted(); // A stray interrupt would make select return at once, for ever.
    selector.select(millis);
    selector.selectedKeys().clear();
  }

  @Override
  public @Nullable Peer accept() throws IOException {
    SocketChannel client = channel.accept();
    if (client == null) {
      return null;
    }
    try {
      return new Client(
          client, client.configureBlocking(false).register(selector, SelectionKey.OP_READ));
    } catch (IOException | RuntimeException | Error e) {
      closeQuietly(client);
      throw e;
    }
  }

  @Override
  public void wake() {
    selector.wakeup();
  }

  @Override
  public void close() {
    closeQuietly(channel);
    closeQuietly(selector);
  }

  private static void closeQuietly(Closeable resource) {
    try {
      resource.close();
    } catch (IOException e) {
      // The descriptor is released all the same.
    }
  }

  private record Client(SocketChannel channel, SelectionKey key) implements Peer {
    @Override
    public String address() {
      return channel.socket().getInetAddress().getHostAddress();
    }

    @Override
    public void expect(Interest interest) {
      key.interestOps(
          switch (interest) {
            case NONE -> 0;
            case READ -> SelectionKey.OP_READ;
            case WRITE -> SelectionKey.OP_WRITE;
          });
    }

    @Override
    public int read(ByteBuffer into) throws IOException {
      return channel.read(into);
    }

    @Override
    public int write(ByteBuffer from) throws IOException {
      return channel.write(from);
    }

    @Override
    public void shutdownOutput() throws IOException {
      channel.shutdownOutput();
    }

    @Override
    public boolean isOpen() {
      return channel.isOpen();
    }

    @Override
    public void close() {
      closeQuietly(channel);
    }
  }
}
