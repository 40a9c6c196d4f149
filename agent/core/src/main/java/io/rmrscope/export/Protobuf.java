package io.rmrscope.export;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;

/**
 * A protocol buffers message under construction. The protobuf runtime is no option inside a host
 * JVM: it calls {@code sun.misc.Unsafe} and starts {@code java.util.logging}.
 */
public final class Protobuf {
  private static final int VARINT = 0;
  private static final int FIXED_64 = 1;
  private static final int DELIMITED = 2;

  private final ByteArrayOutputStream out = new ByteArrayOutputStream();

  public Protobuf() {}

  public Protobuf varint(int field, long value) {
    writeVarint(field << 3 | VARINT);
    writeVarint(value);
    return this;
  }

  public Protobuf fixed64(int field, long value) {
    writeVarint(field << 3 | FIXED_64);
    writeFixed64(value);
    return this;
  }

  public Protobuf real(int field, double value) {
    return fixed64(field, Double.doubleToRawLongBits(value));
  }

  /** A packed repeated field of {@code fixed64}, or of doubles given by their bits. */
  public Protobuf packed(int field, long[] values) {
    writeVarint(field << 3 | DELIMITED);
    writeVarint((long) values.length * Long.BYTES);
    for (long value : values) {
      writeFixed64(value);
    }
    return this;
  }

  public Protobuf string(int field, String value) {
    return delimited(field, value.getBytes(UTF_8));
  }

  public Protobuf message(int field, Protobuf value) {
    return delimited(field, value.toBytes());
  }

  public byte[] toBytes() {
    return out.toByteArray();
  }

  private Protobuf delimited(int field, byte[] value) {
    writeVarint(field << 3 | DELIMITED);
    writeVarint(value.length);
    out.writeBytes(value);
    return this;
  }

  private void writeVarint(long value) {
    long rest = value;
    for (; (rest & ~0x7fL) != 0; rest >>>= 7) {
      out.write((int) rest | 0x80);
    }
    out.write((int) rest);
  }

  private void writeFixed64(long value) {
    for (int shift = 0; shift < Long.SIZE; shift += Byte.SIZE) {
      out.write((int) (value >>> shift));
    }
  }
}
