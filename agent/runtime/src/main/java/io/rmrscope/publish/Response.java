package io.rmrscope.publish;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.zip.GZIPOutputStream;

/** An HTTP response, after which the connection closes. */
final class Response {
  /** Writes a body, which thus need never be in one array, nor whole before it is compressed. */
  interface Body {
    void writeTo(OutputStream out) throws IOException;
  }

  private final String status;
  private final String headers;
  private final Body body;

  private Response(String status, String headers, Body body) {
    this.status = status;
    this.headers = headers;
    this.body = body;
  }

  static Response ok(String contentType, byte[] body) {
    return ok(contentType, out -> out.write(body));
  }

  static Response ok(String contentType, Body body) {
    return new Response("200 OK", "Content-Type: " + contentType + "\r\n", body);
  }

  static Response error(String status, String explanation) {
    return new Response(
        status,
        "Content-Type: text/plain; charset=utf-8\r\nAllow: GET, HEAD\r\n",
        out -> out.write((explanation + "\n").getBytes(UTF_8)));
  }

  Response gzipped() {
    return new Response(
        status,
        headers + "Content-Encoding: gzip\r\n",
        out -> {
          try (OutputStream packer = new GZIPOutputStream(out)) {
            body.writeTo(packer);
          }
        });
  }

  /** The bytes to send. The answer to a {@code HEAD} request has no body. */
  List<ByteBuffer> encode(boolean withBody) {
    Chunks content = new Chunks();
    try {
      body.writeTo(content);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    String head =
        "HTTP/1.1 "
            + status
            + "\r\n"
            + headers
            + "Content-Length: "
            + content.size()
            + "\r\nDate: "
            + date(System.currentTimeMillis() / 1000)
            + "\r\nCache-Control: no-store"
            + "\r\nX-Content-Type-Options: nosniff"
            + "\r\nConnection: close\r\n\r\n";
    List<ByteBuffer> parts = new ArrayList<>(List.of(ByteBuffer.wrap(head.getBytes(US_ASCII))));
    if (withBody) {
      parts.addAll(content.buffers());
    }
    return parts;
  }

  /** As HTTP wants it. A formatter would fix the JVM's locale providers, which main may yet set. */
  static String date(long epochSecond) {
    LocalDateTime time = LocalDateTime.ofEpochSecond(epochSecond, 0, ZoneOffset.UTC);
    return String.join(
        " ",
        shortName(time.getDayOfWeek().name()) + ",",
        twoDigits(time.getDayOfMonth()),
        shortName(time.getMonth().name()),
        Integer.toString(time.getYear()),
        twoDigits(time.getHour())
            + ":"
            + twoDigits(time.getMinute())
            + ":"
            + twoDigits(time.getSecond()),
        "GMT");
  }

  private static String shortName(String name) {
    return name.charAt(0) + name.substring(1, 3).toLowerCase(Locale.ROOT);
  }

  private static String twoDigits(int number) {
    return (number < 10 ? "0" : "") + number;
  }
}
