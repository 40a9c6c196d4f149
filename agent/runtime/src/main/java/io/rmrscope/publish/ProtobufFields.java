package io.rmrscope.publish;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.Map;

/**
 * The top-level fields of a protocol buffers message, as far as it is well formed. A field that is
 * absent has its default. See {@link io.rmrscope.export.Protobuf} for why no library reads it.
 */
final class ProtobufFields {
  private final Map<Long, Long> numbers = new HashMap<>();
  private final Map<Long, byte[]> delimited = new HashMap<>();

  ProtobufFields(byte[] message) {
    ByteBuffer in = ByteBuffer.wrap(message);
    try {
      while (in.hasRemaining()) {
        long tag = varint(in);
        switch ((int) tag & 7) {
          case 0 -> numbers.put(tag >>> 3, varint(in));
          case 1 -> take(in, Long.BYTES);
          case 2 -> delimited.put(tag >>> 3, take(in, varint(in)));
          case 5 -> take(in, Integer.BYTES);
          default -> in.position(in.limit());
        }
      }
    } catch (BufferUnderflowException cutShort) {
      // Keep the fields that came before.
    }
  }

  long number(long field) {
    return numbers.getOrDefault(field, 0L);
  }

  String text(long field) {
    return new String(delimited.getOrDefault(field, new byte[0]), UTF_8);
  }

  ProtobufFields message(long field) {
    return new ProtobufFields(delimited.getOrDefault(field, new byte[0]));
  }

  private static byte[] take(ByteBuffer in, long length) {
    if (length < 0 || length > in.remaining()) {
      throw new BufferUnderflowException();
    }
    byte[] bytes = new byte[(int) length];
    in.get(bytes);
    return bytes;
  }

  private static long varint(ByteBuffer in) {
    long value = 0;
    for (int shift = 0; ; shift += 7) {
      byte next = in.get();
      value |= (next & 0x7fL) << shift;
      if (next >= 0) {
        return value;
      }
    }
  }
}
