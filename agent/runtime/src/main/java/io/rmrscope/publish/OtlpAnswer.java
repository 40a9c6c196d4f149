package io.rmrscope.publish;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.net.HttpURLConnection;
import java.time.Duration;
import java.util.Objects;
import java.util.Set;

/**
 * What came of one push, read as the OTLP specification says.
 *
 * @param status the HTTP status, or 0 where no answer came
 * @param problem empty if the collector took every point and had nothing to say
 * @param retryAfter how long the collector asks to be left alone
 */
record OtlpAnswer(int status, String problem, Duration retryAfter) {
  static final String PROTOBUF = "application/x-protobuf";
  static final OtlpAnswer ACCEPTED = new OtlpAnswer(200, "", Duration.ZERO);

  private static final Set<Integer> RETRYABLE = Set.of(0, 429, 502, 503, 504);
  private static final int MAX_BODY_BYTES = 64 * 1024;

  /** So that one wrong header cannot end the pushes for good. */
  private static final long MAX_RETRY_AFTER_SECONDS = 3600;

  static OtlpAnswer none(String why) {
    return new OtlpAnswer(0, why, Duration.ZERO);
  }

  static OtlpAnswer read(HttpURLConnection connection) throws IOException {
    int status = connection.getResponseCode();
    if (status < 0) {
      return none("the answer is not HTTP/1; is this the collector's gRPC port?");
    }
    byte[] body = body(connection, status);
    if (status / 100 == 2) {
      return new OtlpAnswer(status, partialSuccess(body), Duration.ZERO);
    }
    boolean binary = Objects.toString(connection.getContentType()).contains("protobuf");
    String reason =
        binary ? new ProtobufFields(body).text(2 /* message */) : new String(body, UTF_8);
    long seconds = RETRYABLE.contains(status) ? retryAfterSeconds(connection) : 0;
    String problem =
        "the collector answered with HTTP status "
            + status
            + (seconds > 0 ? ", and asks for a pause of " + seconds + " s" : "")
            + (reason.isBlank() ? "" : ": " + reason);
    return new OtlpAnswer(status, problem, Duration.ofSeconds(seconds));
  }

  boolean arrived() {
    return status / 100 == 2;
  }

  boolean retryable() {
    return RETRYABLE.contains(status);
  }

  OtlpAnswer withProblem(String text) {
    return new OtlpAnswer(status, text, retryAfter);
  }

  private static byte[] body(HttpURLConnection connection, int status) {
    try (InputStream in =
        status < 400 ? connection.getInputStream() : connection.getErrorStream()) {
      return in == null ? new byte[0] : in.readNBytes(MAX_BODY_BYTES);
    } catch (IOException cutShort) {
      return new byte[0]; // The status still holds.
    }
  }

  private static String partialSuccess(byte[] response) {
    ProtobufFields partial = new ProtobufFields(response).message(1 /* partial_success */);
    long rejected = partial.number(1 /* rejected_data_points */);
    String message = partial.text(2 /* error_message */);
    if (rejected == 0) {
      return message.isEmpty() ? "" : "the collector warns: " + message;
    }
    return "the collector rejected "
        + rejected
        + " points"
        + (message.isEmpty() ? "" : ": " + message);
  }

  /** The header has seconds or a date, which is by the collector's clock. */
  private static long retryAfterSeconds(HttpURLConnection connection) {
    long seconds = connection.getHeaderFieldLong("Retry-After", -1);
    if (seconds < 0 && connection.getHeaderField("Retry-After") != null) {
      long now = connection.getHeaderFieldDate("Date", System.currentTimeMillis());
      seconds = (connection.getHeaderFieldDate("Retry-After", now) - now) / 1000;
    }
    return Math.max(0, Math.min(seconds, MAX_RETRY_AFTER_SECONDS));
  }
}
