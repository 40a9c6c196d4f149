package io.rmrscope.net;

import io.rmrscope.net.Libc.Call;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Listens through the C library. It cannot rely on {@code errno} to tell "try again" from a
 * failure, so it polls a socket before each use, and then takes any error for a failure.
 */
final class LinuxListener implements Listener {
  // These have the same values on x86-64 and AArch64.
  private static final int SOCK_STREAM = 1;
  private static final int NONBLOCK_AND_CLOEXEC = 0x800 | 0x80000;
  private static final int SOL_SOCKET = 1;
  private static final int SO_REUSEADDR = 2;
  private static final int IPPROTO_IPV6 = 41;
  private static final int IPV6_V6ONLY = 26;
  private static final int MSG_NOSIGNAL = 0x4000;
  private static final int SHUT_WR = 1;
  private static final short POLLIN = 1;
  private static final short POLLOUT = 4;

  /** A {@code pollfd} is an int, the events asked for and the events that came. */
  private static final int POLLFD_BYTES = 8;

  private final Libc libc;
  private final ByteBuffer memory;
  private final boolean loopback;
  private final List<Client> clients = new ArrayList<>();
  private int port;
  private int socket = -1;

  /** Written under this object's lock, so that no wake-up goes to a number that has been reused. */
  private int wakeUps = -1;

  private LinuxListener(Libc libc, boolean loopback) {
    this.libc = libc;
    this.memory = libc.memory;
    this.loopback = loopback;
  }

  /** Null if {@code host} is no address. */
  static @Nullable Listener open(Libc libc, String host, int port) throws IOException {
    LinuxAddress address = LinuxAddress.parse(libc, host);
    if (address == null) {
      return null;
    }
    LinuxListener listener = new LinuxListener(libc, address.isLoopback());
    try {
      listener.listen(address, port);
      return listener;
    } catch (IOException | RuntimeException | Error e) {
      listener.close();
      throw e;
    }
  }

  private synchronized void listen(LinuxAddress asked, int askedPort) throws IOException {
    // As in the JDK, 0.0.0.0 stands for both families where there are two.
    boolean both = asked.isWildcard() && !Boolean.getBoolean("java.net.preferIPv4Stack");
    socket = both ? newSocket(LinuxAddress.ANY) : -1;
    LinuxAddress address = socket < 0 ? asked : LinuxAddress.ANY;
    if (socket < 0) {
      socket = checked(newSocket(asked));
    }
    setOption(SOL_SOCKET, SO_REUSEADDR, 1);
    if (address.family() == LinuxAddress.AF_INET6) {
      setOption(IPPROTO_IPV6, IPV6_V6ONLY, 0);
    }
    address.write(memory, askedPort);
    checked(libc.call(Call.BIND, socket, libc.address, LinuxAddress.BYTES));
    checked(libc.call(Call.LISTEN, socket, BACKLOG));
    memory.putInt(LinuxAddress.BYTES, LinuxAddress.BYTES);
    checked(libc.call(Call.GETSOCKNAME, socket, libc.address, libc.address + LinuxAddress.BYTES));
    port = LinuxAddress.portIn(memory);
    wakeUps = checked(libc.call(Call.EVENTFD, 0, NONBLOCK_AND_CLOEXEC));
  }

  private int newSocket(LinuxAddress address) {
    return libc.call(Call.SOCKET, address.family(), SOCK_STREAM | NONBLOCK_AND_CLOEXEC, 0);
  }

  private void setOption(int level, int option, int value) throws IOException {
    memory.putInt(0, value);
    checked(libc.call(Call.SETSOCKOPT, socket, level, option, libc.address, Integer.BYTES));
  }

  private int checked(int result) throws IOException {
    if (result < 0) {
      throw new IOException(libc.lastError());
    }
    return result;
  }

  @Override
  public int port() {
    return port;
  }

  @Override
  public boolean isLoopback() {
    return loopback;
  }

  @Override
  public void await(int millis) {
    int count = 0;
    watch(count++, socket, POLLIN);
    watch(count++, wakeUps, POLLIN);
    for (int i = 0; i < clients.size(); i++) {
      Client client = clients.get(i);
      if (client.interest != Peer.Interest.NONE) {
        watch(count++, client.socket, client.interest == Peer.Interest.READ ? POLLIN : POLLOUT);
      }
    }
    libc.call(Call.POLL, libc.address, count, millis);
    libc.call(Call.EVENTFD_READ, wakeUps, libc.address);
  }

  private void watch(int index, int descriptor, short events) {
    memory.putInt(index * POLLFD_BYTES, descriptor);
    memory.putShort(index * POLLFD_BYTES + Integer.BYTES, events);
  }

  /** True too if the socket has failed, which the next call then shows. */
  private boolean isReady(int descriptor, short events) {
    watch(0, descriptor, events);
    return libc.call(Call.POLL, libc.address, 1, 0) > 0;
  }

  @Override
  public @Nullable Peer accept() throws IOException {
    if (!isReady(socket, POLLIN)) {
      return null;
    }
    Client client = new Client(); // Made first, so that a full heap cannot leak a descriptor.
    clients.add(client);
    try {
      memory.putInt(LinuxAddress.BYTES, LinuxAddress.BYTES);
      long length = libc.address + LinuxAddress.BYTES;
      client.socket =
          checked(libc.call(Call.ACCEPT4, socket, libc.address, length, NONBLOCK_AND_CLOEXEC, 0));
      client.address = LinuxAddress.hostIn(memory);
      return client;
    } catch (IOException | RuntimeException | Error e) {
      client.close();
      throw e;
    }
  }

  @Override
  public synchronized void wake() {
    if (wakeUps >= 0) {
      libc.call(Call.EVENTFD_WRITE, wakeUps, 1);
    }
  }

  @Override
  public synchronized void close() {
    socket = release(socket);
    wakeUps = release(wakeUps);
  }

  /** Returns -1, to be kept in the descriptor's place. */
  private int release(int descriptor) {
    if (descriptor >= 0) {
      libc.call(Call.CLOSE, descriptor, 0);
    }
    return -1;
  }

  private final class Client implements Peer {
    int socket = -1;
    String address = "";
    Interest interest = Interest.READ;

    @Override
    public String address() {
      return address;
    }

    @Override
    public void expect(Interest interest) {
      this.interest = interest;
    }

    @Override
    public int read(ByteBuffer into) throws IOException {
      int room = Math.min(into.remaining(), memory.capacity());
      if (room == 0 || !isReady(socket, POLLIN)) {
        return 0;
      }
      int count = checked(libc.call(Call.RECV, socket, libc.address, room, 0, 0));
      into.put(memory.slice(0, count));
      return count == 0 ? -1 : count;
    }

    @Override
    public int write(ByteBuffer from) throws IOException {
      if (!isReady(socket, POLLOUT)) {
        return 0;
      }
      int size = Math.min(from.remaining(), memory.capacity());
      memory.put(0, from, from.position(), size);
      int count = checked(libc.call(Call.SEND, socket, libc.address, size, MSG_NOSIGNAL, 0));
      from.position(from.position() + count);
      return count;
    }

    @Override
    public void shutdownOutput() throws IOException {
      checked(libc.call(Call.SHUTDOWN, socket, SHUT_WR));
    }

    @Override
    public boolean isOpen() {
      return socket >= 0;
    }

    @Override
    public void close() {
      socket = release(socket);
      clients.remove(this);
    }
  }
}
