package io.rmrscope.publish;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.rmrscope.net.Peer;
import io.rmrscope.net.Peer.Interest;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** One client: reads a request, writes the answer and closes, and never blocks in doing so. */
final class Connection {
  private static final int MAX_HEAD_BYTES = 16 * 1024;
  private static final long LIFETIME_NANOS = TimeUnit.SECONDS.toNanos(30);

  private enum Stage {
    READING,
    RESTING,
    WRITING,
    /** Closing with unread input resets the connection, and the client may lose the answer. */
    DRAINING
  }

  private final Peer peer;
  private final long openedNanos = System.nanoTime();
  private final ByteBuffer input = ByteBuffer.allocate(MAX_HEAD_BYTES);
  private final Queue<ByteBuffer> output = new ArrayDeque<>();
  private Stage stage = Stage.READING;
  private long heldBytes;

  Connection(Peer peer) {
    this.peer = peer;
  }

  /**
   * Does whatever the socket allows now. Once, it returns the head of the request, and then rests
   * until it is given an answer to {@link #send}.
   */
  @Nullable String advance() {
    if (!isOpen()) {
      return null;
    }
    try {
      if (stage == Stage.READING) {
        return readHead();
      } else if (stage == Stage.WRITING) {
        flush();
      } else if (stage == Stage.DRAINING && peer.read(input.clear()) < 0) {
        close();
      }
    } catch (IOException e) {
      close();
    }
    return null;
  }

  /** Leaves {@code answer} as it is, for other clients. */
  void send(List<ByteBuffer> answer) {
    for (ByteBuffer part : answer) {
      output.add(part.duplicate());
      heldBytes += part.capacity();
    }
    enter(Stage.WRITING, Interest.WRITE);
    advance();
  }

  private void enter(Stage next, Interest interest) {
    stage = next;
    peer.expect(interest);
  }

  private @Nullable String readHead() throws IOException {
    int count = peer.read(input);
    if (count < 0) {
      close();
    }
    if (count <= 0) {
      return null;
    }
    String text = new String(input.array(), 0, input.position(), ISO_8859_1).replace("\r", "");
    int end = text.indexOf("\n\n");
    if (end >= 0) {
      enter(Stage.RESTING, Interest.NONE);
      return text.substring(0, end);
    }
    if (!input.hasRemaining()) {
      String limit = "A request may take " + MAX_HEAD_BYTES + " bytes at most.";
      send(Response.error("431 Request Header Fields Too Large", limit).encode(true));
    }
    return null;
  }

  private void flush() throws IOException {
    for (ByteBuffer part = output.peek(); part != null; part = output.peek()) {
      if (!part.hasRemaining()) {
        heldBytes -= output.remove().capacity();
      } else if (peer.write(part) == 0) {
        return;
      }
    }
    enter(Stage.DRAINING, Interest.READ);
    peer.shutdownOutput();
  }

  /** How much of the response is still kept for this client. */
  long heldBytes() {
    return heldBytes;
  }

  String address() {
    return peer.address();
  }

  boolean isOpen() {
    return peer.isOpen();
  }

  boolean isLive(long nowNanos) {
    return isOpen() && nowNanos - openedNanos < LIFETIME_NANOS;
  }

  void close() {
    output.clear();
    heldBytes = 0;
    peer.close();
  }
}
