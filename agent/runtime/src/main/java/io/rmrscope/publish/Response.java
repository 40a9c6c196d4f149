package io.rmrscope.publish;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.util.zip.GZIPOutputStream;

/** An HTTP response, after which the connection closes. */
final class Response {
  private final String status;
  private final String headers;
  private final byte[] body;

  private Response(String status, String headers, byte[] body) {
    this.status = status;
    this.headers = headers;
    this.body = body;
  }

  static Response ok(String contentType, byte[] body) {
    return new Response("200 OK", "Content-Type: " + contentType + "\r\n", body);
  }

  static Response error(String status, String explanation) {
    return new Response(
        status,
        "Content-Type: text/plain; charset=utf-8\r\nAllow: GET, HEAD\r\n",
        (explanation + "\n").getBytes(UTF_8));
  }

  Response gzipped() {
    ByteArrayOutputStream packed = new ByteArrayOutputStream();
    try (OutputStream out = new GZIPOutputStream(packed)) {
      out.write(body);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return new Response(status, headers + "Content-Encoding: gzip\r\n", packed.toByteArray());
  }

  /** The bytes to send. The answer to a {@code HEAD} request has no body. */
  ByteBuffer encode(boolean withBody) {
    byte[] head =
        ("HTTP/1.1 "
                + status
                + "\r\n"
                + headers
                + "Content-Length: "
                + body.length
                + "\r\nCache-Control: no-store"
                + "\r\nX-Content-Type-Options: nosniff"
                + "\r\nConnection: close\r\n\r\n")
            .getBytes(US_ASCII);
    int length = withBody ? body.length : 0;
    return ByteBuffer.allocate(head.length + length).put(head).put(body, 0, length).flip();
  }
}
