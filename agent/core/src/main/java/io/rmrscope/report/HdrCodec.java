package io.rmrscope.report;

import java.io.ByteArrayInputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Base64;
import java.util.zip.InflaterInputStream;

/**
 * HdrHistogram's compressed V2 encoding in base64. The library allocates whatever a header asks for
 * and skips the checksum, so both are checked here first. One instance decodes one report.
 */
final class HdrCodec {
  private static final int COMPRESSED_COOKIE = 0x1c849304;
  private static final int PLAIN_COOKIE = 0x1c849303;
  private static final int COOKIE_MASK = ~0xf0;
  private static final int HEADER_BYTES = 40;
  private static final int MAX_BYTES_PER_SLOT = 9;

  /** Beyond this the library's own arithmetic overflows. In nanoseconds it is 146 years. */
  private static final long MAX_VALUE = 1L << 62;

  /** This bounds the time that decoding takes. Only one histogram is unpacked at once. */
  private long bytesLeft = 1L << 30;

  static String encode(Histogram histogram) {
    int capacity = 2 * HEADER_BYTES;
    for (Histogram.Slots slot = histogram.slots(); slot.next(); ) {
      capacity += 3 * MAX_BYTES_PER_SLOT; // Its count, the gap before it, and room for deflate.
    }
    ByteBuffer buffer = ByteBuffer.allocate(capacity);
    int length = histogram.toLibrary().encodeIntoCompressedByteBuffer(buffer);
    return Base64.getEncoder().encodeToString(Arrays.copyOf(buffer.array(), length));
  }

  /** Throws {@link BadReportException} with a message that completes "the field ...". */
  Histogram decode(String base64) {
    try {
      var library = org.HdrHistogram.Histogram.decodeFromByteBuffer(inflate(base64), 0);
      require(library.getMaxValue() < MAX_VALUE);
      Histogram histogram = Histogram.of(library);
      require(histogram.getTotalCount() == library.getTotalCount());
      return histogram;
    } catch (BadReportException e) {
      throw e;
    } catch (IOException | RuntimeException e) {
      throw new BadReportException("is damaged: it is not a compressed HdrHistogram in base64", e);
    }
  }

  private ByteBuffer inflate(String base64) throws IOException {
    byte[] bytes = Base64.getDecoder().decode(base64);
    require((ByteBuffer.wrap(bytes).getInt() & COOKIE_MASK) == COMPRESSED_COOKIE);
    try (DataInputStream in =
        new DataInputStream(
            new InflaterInputStream(new ByteArrayInputStream(bytes, 8, bytes.length - 8)))) {
      byte[] header = new byte[HEADER_BYTES];
      in.readFully(header);
      int payload = checkedPayloadLength(ByteBuffer.wrap(header));
      byte[] plain = Arrays.copyOf(header, HEADER_BYTES + payload);
      in.readFully(plain, HEADER_BYTES, payload);
      require(in.read() < 0); // Reaching the end is what verifies the checksum.
      return ByteBuffer.wrap(plain);
    }
  }

  private int checkedPayloadLength(ByteBuffer header) {
    require((header.getInt() & COOKIE_MASK) == PLAIN_COOKIE);
    int payload = header.getInt();
    int indexOffset = header.getInt();
    int digits = header.getInt();
    long lowest = header.getLong();
    long highest = header.getLong();
    require(indexOffset == 0 && digits >= 0 && digits <= 5 && lowest >= 1 && lowest <= 1L << 32);
    int bits = Histogram.exactBits(digits);
    long slots = (Math.max(0, bitsIn(highest) - bits) + 2L) << (bits - 1);
    require(payload >= 0 && payload <= slots * MAX_BYTES_PER_SLOT);
    bytesLeft -= slots * Long.BYTES;
    if (bytesLeft < 0 || slots * Long.BYTES > Runtime.getRuntime().maxMemory() / 2) {
      throw new BadReportException("is too large: the report's histograms do not fit in memory");
    }
    return payload;
  }

  private static int bitsIn(long value) {
    return Long.SIZE - Long.numberOfLeadingZeros(value);
  }

  private static void require(boolean condition) {
    if (!condition) {
      throw new IllegalArgumentException("impossible header or counts");
    }
  }
}
