package io.rmrscope.publish;

import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;

/** Gathers bytes in small pieces, so that a large answer is never copied and needs no large gap. */
final class Chunks extends OutputStream {
  /** Small too because the JDK copies each write to a direct buffer of its size, and keeps that. */
  private static final int CHUNK_BYTES = 32 * 1024;

  private final List<ByteBuffer> chunks = new ArrayList<>();
  private ByteBuffer last = ByteBuffer.allocate(0);
  private long size;

  @Override
  public void write(int value) {
    withRoom().put((byte) value);
    size++;
  }

  @Override
  public void write(byte[] bytes, int offset, int length) {
    for (int done = 0; done < length; ) {
      ByteBuffer chunk = withRoom();
      int count = Math.min(length - done, chunk.remaining());
      chunk.put(bytes, offset + done, count);
      done += count;
    }
    size += length;
  }

  private ByteBuffer withRoom() {
    if (!last.hasRemaining()) {
      last = ByteBuffer.allocate(CHUNK_BYTES);
      chunks.add(last);
    }
    return last;
  }

  long size() {
    return size;
  }

  /** What has been written, as new views of the same bytes. */
  List<ByteBuffer> buffers() {
    return chunks.stream().map(chunk -> chunk.duplicate().flip()).toList();
  }
}
