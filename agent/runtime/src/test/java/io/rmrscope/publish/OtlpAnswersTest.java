package io.rmrscope.publish;

import static io.rmrscope.testing.ReportBuilder.report;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.opentelemetry.proto.collector.metrics.v1.ExportMetricsPartialSuccess;
import io.opentelemetry.proto.collector.metrics.v1.ExportMetricsServiceResponse;
import io.rmrscope.config.Options;
import io.rmrscope.export.Protobuf;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What the agent does and logs after each kind of answer from a collector. */
class OtlpAnswersTest {
  private static final Map<String, String> PROTOBUF =
      Map.of("Content-Type", "application/x-protobuf");

  private final PrintStream standardError = System.err;
  private final ByteArrayOutputStream log = new ByteArrayOutputStream();
  private ScriptedCollector collector;

  @BeforeEach
  void start() throws IOException {
    collector = new ScriptedCollector();
    System.setErr(new PrintStream(log, true, UTF_8));
  }

  @AfterEach
  void stop() {
    System.setErr(standardError);
    collector.close();
  }

  private Outputs push(String options) {
    String all = "port=off,otlp=http://" + collector.address() + "," + options;
    return Outputs.start(Options.parse(all, new Properties(), Map.of()), report()::build);
  }

  private List<String> warningsAfter(int pushes, String options) throws InterruptedException {
    try (Outputs outputs = push("interval=10ms," + options)) {
      assertThat(outputs.problems()).isEmpty();
      for (int i = 0; i < pushes; i++) {
        collector.next();
      }
    }
    return warnings();
  }

  private List<String> warnings() {
    return log.toString(UTF_8).lines().filter(line -> line.contains("WARN")).toList();
  }

  /** A {@code google.rpc.Status}. */
  private static byte[] status(String message) {
    return new Protobuf().varint(1, 3).string(2, message).toBytes();
  }

  @Test
  void rejectedPointsAreLoggedOnceWithTheirReason() throws InterruptedException {
    ExportMetricsPartialSuccess.Builder partial =
        ExportMetricsPartialSuccess.newBuilder()
            .setRejectedDataPoints(300)
            .setErrorMessage("too old");
    byte[] body =
        ExportMetricsServiceResponse.newBuilder().setPartialSuccess(partial).build().toByteArray();
    collector.answer(200, PROTOBUF, body);
    collector.answer(200, PROTOBUF, body);
    assertThat(warningsAfter(3, ""))
        .singleElement()
        .asString()
        .endsWith("rejected 300 points: too old");
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "OK", "{\"partialSuccess\":{}}", "\n\177cut short"})
  void anyOtherBodyOfASuccessIsNoCauseForAlarm(String body) throws InterruptedException {
    collector.answer(200, Map.of(), body.getBytes(UTF_8));
    assertThat(warningsAfter(2, "")).isEmpty();
  }

  @Test
  void eachNewKindOfRefusalIsLoggedWithItsReason() throws InterruptedException {
    collector.answer(400, PROTOBUF, status("bad label"));
    collector.answer(400, PROTOBUF, status("bad label again"));
    collector.answer(413, Map.of("Content-Type", "text/plain"), "too\nlarge\n".getBytes(UTF_8));
    collector.answer(401, Map.of());
    assertThat(warningsAfter(5, ""))
        .map(line -> line.substring(line.indexOf("status")))
        .containsExactly("status 400: bad label", "status 413: too\\nlarge", "status 401");
  }

  @Test
  void aCollectorThatQuotesTheTokenDoesNotGetItIntoTheLog() throws InterruptedException {
    collector.answer(403, PROTOBUF, status("s3cret has expired, in Bearer s3cret"));
    assertThat(warningsAfter(2, "otlpHeaders=Authorization=Bearer s3cret"))
        .singleElement()
        .asString()
        .endsWith("403: *** has expired, in ***");
  }

  @Test
  void retryAfterHoldsBackEvenAFlushAndTheLastPush() throws InterruptedException {
    collector.answer(429, Map.of("Retry-After", "60"));
    try (Outputs outputs = push("interval=10ms")) {
      collector.next();
      outputs.flush();
      Thread.sleep(200);
    }
    assertThat(collector.received).isEmpty();
    assertThat(warnings()).last().asString().contains("for the last time", "429", "pause of 60 s");
  }

  @Test
  void retryAfterMayBeADate() throws InterruptedException {
    collector.answer(
        503, Map.of("Retry-After", Response.date(System.currentTimeMillis() / 1000 + 7200)));
    assertThat(warningsAfter(1, "")).last().asString().contains("pause of 3600 s");
  }

  @Test
  void pushesGoOnOnceThePauseIsOver() throws InterruptedException {
    collector.answer(503, Map.of("Retry-After", "1"));
    try (Outputs outputs = push("interval=1h")) {
      outputs.flush();
      long refused = collector.next().nanos();
      assertThat(collector.next().nanos() - refused).isGreaterThanOrEqualTo(1_000_000_000);
    }
  }

  @Test
  void retriesComeEverMoreSlowly() throws InterruptedException {
    for (int i = 0; i < 5; i++) {
      collector.answer(502, Map.of());
    }
    try (Outputs outputs = push("interval=10ms")) {
      assertThat(outputs.problems()).isEmpty();
      for (int i = 0; i < 4; i++) {
        collector.next();
      }
      long fifth = collector.next().nanos();
      assertThat(collector.next().nanos() - fifth)
          .as("16 intervals, less jitter")
          .isGreaterThan(120_000_000);
    }
  }

  @Test
  void theLastPushIsTriedAgain() {
    collector.answer(503, Map.of());
    push("interval=1h").close();
    assertThat(collector.received).hasSize(2);
    assertThat(warnings()).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(ints = {307, 400, 500})
  void anAnswerThatIsFinalIsNeitherRetriedNorFollowed(int status) {
    collector.answer(status, Map.of("Location", "http://" + collector.address() + "/moved"));
    push("interval=1h").close();
    assertThat(collector.received).hasSize(1);
    assertThat(warnings())
        .singleElement()
        .asString()
        .contains("for the last time", "status " + status);
  }
}
