package io.rmrscope.publish;

import io.rmrscope.config.OtlpOptions;
import io.rmrscope.text.Printable;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.net.HttpURLConnection;
import java.net.URI;
import java.security.GeneralSecurityException;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import org.jspecify.annotations.Nullable;

/** Posts one OTLP request at a time. What it says of an answer holds no secret. */
final class OtlpClient {
  private static final int MAX_PROBLEM_CHARS = 400;

  /** A shorter piece of a secret is as likely to be a word or a status code. */
  private static final int MIN_PIECE_CHARS = 4;

  private final URI endpoint;
  private final OtlpOptions options;
  private volatile @Nullable HttpURLConnection inFlight;
  private volatile boolean abandoned;

  OtlpClient(URI endpoint, OtlpOptions options) {
    this.endpoint = endpoint;
    this.options = options;
  }

  OtlpAnswer post(byte[] body) {
    OtlpAnswer answer;
    try {
      answer = exchange(options.gzip() ? gzipped(body) : body);
    } catch (IOException | GeneralSecurityException | IllegalArgumentException e) {
      answer = OtlpAnswer.none(e.toString());
    }
    return answer.withProblem(fitToLog(answer.problem()));
  }

  /** Hangs up, and makes no more requests. Any thread may call it. */
  void abandon() {
    abandoned = true;
    HttpURLConnection connection = inFlight;
    if (connection != null) {
      connection.disconnect();
    }
  }

  boolean isAbandoned() {
    return abandoned;
  }

  private OtlpAnswer exchange(byte[] body) throws IOException, GeneralSecurityException {
    HttpURLConnection connection = (HttpURLConnection) endpoint.toURL().openConnection();
    inFlight = connection;
    try {
      if (abandoned) {
        return OtlpAnswer.none("given up");
      }
      if (endpoint.getScheme().equalsIgnoreCase("https")) {
        OtlpTls.configure(connection, options);
      }
      prepare(connection, body.length);
      try (OutputStream out = connection.getOutputStream()) {
        out.write(body);
      }
      return OtlpAnswer.read(connection);
    } finally {
      connection.disconnect();
    }
  }

  private void prepare(HttpURLConnection connection, int length) {
    connection.setConnectTimeout((int) options.timeout().toMillis());
    connection.setReadTimeout((int) options.timeout().toMillis());
    // A redirect would take the headers to a host that the user did not name.
    connection.setInstanceFollowRedirects(false);
    options.headers().forEach(connection::setRequestProperty);
    connection.setRequestProperty("Content-Type", OtlpAnswer.PROTOBUF);
    // A connection kept alive would start the JDK's keep-alive thread, which outlives a detach.
    connection.setRequestProperty("Connection", "close");
    if (options.gzip()) {
      connection.setRequestProperty("Content-Encoding", "gzip");
    }
    connection.setDoOutput(true);
    // When it streams, the JDK neither repeats the request nor asks the application for passwords.
    connection.setFixedLengthStreamingMode(length);
  }

  private static byte[] gzipped(byte[] body) throws IOException {
    ByteArrayOutputStream packed = new ByteArrayOutputStream();
    try (OutputStream out = new GZIPOutputStream(packed)) {
      out.write(body);
    }
    return packed.toByteArray();
  }

  /** A collector may quote the request's credentials, or just the token in them. */
  private String fitToLog(String problem) {
    List<String> pieces =
        options.secrets().stream()
            .flatMap(secret -> Stream.concat(Stream.of(secret), Stream.of(secret.split("[ :&=]"))))
            .filter(piece -> piece.length() >= MIN_PIECE_CHARS)
            .sorted(Comparator.comparingInt(String::length).reversed())
            .toList();
    String text = problem.strip();
    for (String piece : pieces) {
      text = text.replace(piece, "***");
    }
    return Printable.of(
        text.length() > MAX_PROBLEM_CHARS ? text.substring(0, MAX_PROBLEM_CHARS) + "..." : text);
  }
}
