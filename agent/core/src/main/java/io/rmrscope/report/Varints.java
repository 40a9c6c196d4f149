package io.rmrscope.report;

import java.util.Arrays;

/** Numbers of seven bits to the byte, for what is kept in bulk and seldom read. */
public final class Varints {
  private static final int MAX_BYTES = 10;

  private Varints() {}

  public static final class Writer {
    private byte[] bytes;
    private int size;

    /** Goes on from the end of {@code start}, which it leaves as it is. */
    public Writer(byte[] start, int expectedMore) {
      bytes = Arrays.copyOf(start, start.length + expectedMore);
      size = start.length;
    }

    public void write(long... values) {
      if (size + MAX_BYTES * values.length > bytes.length) {
        bytes = Arrays.copyOf(bytes, 2 * size + MAX_BYTES * values.length);
      }
      for (long value : values) {
        long rest = value;
        for (; (rest & ~0x7fL) != 0; rest >>>= 7) {
          bytes[size++] = (byte) (rest | 0x80);
        }
        bytes[size++] = (byte) rest;
      }
    }

    public byte[] toBytes() {
      return Arrays.copyOf(bytes, size);
    }
  }

  public static final class Reader {
    private final byte[] bytes;
    private int at;

    public Reader(byte[] bytes, int from) {
      this.bytes = bytes;
      at = from;
    }

    public boolean hasNext() {
      return at < bytes.length;
    }

    public long next() {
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
