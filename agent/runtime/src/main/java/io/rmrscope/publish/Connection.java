package io.rmrscope.publish;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.SelectionKey;
import java.nio.channels.Selector;
import java.nio.channels.SocketChannel;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** One client: reads a request, writes the answer and closes, and never blocks in doing so. */
final class Connection {
  private static final int MAX_HEAD_BYTES = 16 * 1024;
  private static final long LIFETIME_NANOS = TimeUnit.SECONDS.toNanos(30);

  /** The JDK copies each write to a direct buffer of that size, and keeps the buffer. */
  private static final int WRITE_BYTES = 64 * 1024;

  private final SocketChannel channel;
  private final SelectionKey key;
  private final long openedNanos = System.nanoTime();
  private final ByteBuffer input = ByteBuffer.allocate(MAX_HEAD_BYTES);
  private @Nullable ByteBuffer output;
  private boolean answered;

  Connection(SocketChannel channel, Selector selector) throws IOException {
    this.channel = channel;
    this.key = channel.configureBlocking(false).register(selector, SelectionKey.OP_READ, this);
  }

  /**
   * Does whatever the socket allows now. Once, it returns the head of the request, and then rests
   * until it is given an answer to {@link #send}.
   */
  @Nullable String advance() {
    try {
      if (output != null) {
        flush(output);
      } else if (!answered) {
        return readHead();
      } else if (channel.read(input.clear()) < 0) {
        // Closing with unread input resets the connection, and the client may lose the answer.
        close();
      }
    } catch (IOException e) {
      close();
    }
    return null;
  }

  void send(ByteBuffer answer) {
    output = answer;
    advance();
  }

  private @Nullable String readHead() throws IOException {
    if (channel.read(input) < 0) {
      close();
      return null;
    }
    String text = new String(input.array(), 0, input.position(), ISO_8859_1).replace("\r", "");
    int end = text.indexOf("\n\n");
    if (end >= 0) {
      key.interestOps(0);
      return text.substring(0, end);
    }
    if (!input.hasRemaining()) {
      String limit = "A request may take " + MAX_HEAD_BYTES + " bytes at most.";
      send(Response.error("431 Request Header Fields Too Large", limit).encode(true));
    }
    return null;
  }

  private void flush(ByteBuffer bytes) throws IOException {
    answered = write(bytes);
    key.interestOps(answered ? SelectionKey.OP_READ : SelectionKey.OP_WRITE);
    if (answered) {
      output = null;
      channel.shutdownOutput();
    }
  }

  /** Returns whether all of {@code bytes} has been sent. */
  private boolean write(ByteBuffer bytes) throws IOException {
    while (bytes.hasRemaining()) {
      int sent =
          channel.write(bytes.slice(bytes.position(), Math.min(bytes.remaining(), WRITE_BYTES)));
      if (sent == 0) {
        return false;
      }
      bytes.position(bytes.position() + sent);
    }
    return true;
  }

  /** The size of the response that is kept for this client. */
  int heldBytes() {
    return output == null ? 0 : output.capacity();
  }

  boolean isOpen() {
    return channel.isOpen();
  }

  boolean isLive(long nowNanos) {
    return isOpen() && nowNanos - openedNanos < LIFETIME_NANOS;
  }

  void close() {
    output = null;
    Server.closeQuietly(channel);
  }
}
