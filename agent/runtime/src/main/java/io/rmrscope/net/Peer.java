package io.rmrscope.net;

import java.io.IOException;
import java.nio.ByteBuffer;

/** The socket to one client. Only the thread that accepted it may use it. */
public interface Peer {
  /** What {@link Listener#await} is to return for. */
  enum Interest {
    NONE,
    READ,
    WRITE
  }

  /** Tells one client's host from another's. It is not meant to be shown. */
  String address();

  /** It is {@code READ} at first. */
  void expect(Interest interest);

  /** Returns how many bytes came, which may be none, or -1 at the end of the input. */
  int read(ByteBuffer into) throws IOException;

  /** Returns how many bytes went, which may be none. */
  int write(ByteBuffer from) throws IOException;

  void shutdownOutput() throws IOException;

  boolean isOpen();

  /** Does nothing the second time. */
  void close();
}
