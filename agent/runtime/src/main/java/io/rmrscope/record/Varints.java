package io.rmrscope.record;

import java.util.Arrays;

/** Numbers of seven bits to the byte, which is how an entry keeps what it seldom reads. */
final class Varints {
  private Varints() {}

  static final class Writer {
    private byte[] bytes;
    private int size;

    /** Goes on from the end of {@code start}, which it leaves as it is. */
    Writer(byte[] start, int expectedMore) {
      bytes = Arrays.copyOf(start, start.length + expectedMore);
      size = start.length;
    }

    void write(long value) {
      if (size + 10 > bytes.length) {
        bytes = Arrays.copyOf(bytes, 2 * size + 10);
      }
      long rest = value;
      for (; (rest & ~0x7fL) != 0; rest >>>= 7) {
        bytes[size++] = (byte) (rest | 0x80);
      }
      bytes[size++] = (byte) rest;
    }

    byte[] toBytes() {
      return Arrays.copyOf(bytes, size);
    }
  }

  static final class Reader {
    private final byte[] bytes;
    private int at;

    Reader(byte[] bytes, int from) {
      this.bytes = bytes;
      at = from;
    }

    boolean hasNext() {
      return at < bytes.length;
    }

    long next() {
      long value = 0;
      for (int shift = 0; ; shift += 7) {
        byte part = bytes[at++];
        value |= (part & 0x7fL) << shift;
        if (part >= 0) {
          return value;
        }
      }
    }
  }
}
