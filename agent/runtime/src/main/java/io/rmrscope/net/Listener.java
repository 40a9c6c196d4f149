package io.rmrscope.net;

import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** A TCP port. One thread uses it at a time, but any may call {@link #wake}. */
public interface Listener {
  /** How many clients the system keeps waiting to be accepted. */
  int BACKLOG = 256;

  /** Listens through the JDK, which fixes the JDK's network settings. */
  static Listener open(String host, int port) throws IOException {
    return JdkListener.open(host, port);
  }

  /**
   * Listens without the JDK's network classes if it can: on 64-bit Linux, where {@code host} is an
   * address or {@code localhost}. Otherwise as {@link #open}.
   */
  static Listener openApart(String host, int port) throws IOException {
    Libc libc = Libc.link();
    Listener apart = libc == null ? null : LinuxListener.open(libc, host, port);
    return apart != null ? apart : open(host, port);
  }

  int port();

  boolean isLoopback();

  /** Waits for a new client, for what a peer expects, or for a wake-up. It may return sooner. */
  void await(int millis) throws IOException;

  /** Null if no client is waiting. */
  @Nullable Peer accept() throws IOException;

  /** Ends the present or the next {@link #await}. */
  void wake();

  /** Frees the port. Close the peers first. */
  void close();
}
