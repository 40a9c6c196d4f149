package io.rmrscope.config;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.entry;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Only reads settings. Nothing here connects to the hosts that it names. */
class OtlpOptionsTest {
  /** Each variable is {@code NAME=VALUE}. One that starts with _ is an exporter's. */
  private static Options parse(String arguments, String... variables) {
    Map<String, String> environment = new HashMap<>();
    for (String variable : variables) {
      String[] parts = variable.replaceFirst("^_", "OTEL_EXPORTER_OTLP_").split("=", 2);
      environment.put(parts[0], parts[1]);
    }
    return Options.parse(arguments, new Properties(), environment);
  }

  @ParameterizedTest
  @CsvSource({
    "'', _ENDPOINT=http://a:4318, http://a:4318/v1/metrics",
    "'', _ENDPOINT=http://a/otlp/, http://a/otlp/v1/metrics",
    "'', _ENDPOINT=http://a/otlp _METRICS_ENDPOINT=, http://a/otlp/v1/metrics",
    "'', _ENDPOINT=http://a _METRICS_ENDPOINT=http://b, http://b",
    "'', _ENDPOINT=http://a _PROTOCOL=grpc _METRICS_PROTOCOL=http/protobuf, http://a/v1/metrics",
    "otlp=http://c?k=v, _ENDPOINT=http://a _PROTOCOL=grpc, http://c/v1/metrics?k=v",
    "otlp=off, _ENDPOINT=http://a, null",
    "'', _ENDPOINT=, null",
    "'', _TRACES_ENDPOINT=http://a, null",
    "'', _ENDPOINT=http://a OTEL_METRICS_EXPORTER=none, null",
    "'', _ENDPOINT=http://a OTEL_SDK_DISABLED=TRUE, null"
  })
  void findsTheEndpoint(String arguments, String variables, String expected) {
    OtlpOptions otlp = parse(arguments, variables.split(" ", -1)).otlp();
    assertThat(String.valueOf(otlp.endpoint())).isEqualTo(expected);
    assertThat(otlp.notices()).isEmpty();
  }

  @Test
  void aSystemPropertyTakesThePlaceOfItsVariable() {
    Properties properties = new Properties();
    properties.setProperty("otel.exporter.otlp.endpoint", "http://b");
    Map<String, String> environment = Map.of("OTEL_EXPORTER_OTLP_ENDPOINT", "http://a");
    assertThat(Options.parse("", properties, environment).otlp().target()).isEqualTo("b");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "_PROTOCOL=grpc",
        "_METRICS_ENDPOINT=a:4318",
        "_TIMEOUT=10s",
        "_COMPRESSION=zstd",
        "_HEADERS=token",
        "OTEL_RESOURCE_ATTRIBUTES=a=100%"
      })
  void aFaultInAVariableIsANoticeAndNoReasonToStop(String variable) {
    Options options = parse("strict", "_ENDPOINT=http://a", variable);
    assertThat(options.problems()).isEmpty();
    assertThat(options.otlp().notices())
        .singleElement()
        .asString()
        .contains(variable.split("=", -1)[0]);
  }

  @Test
  void theOptionsHeadersAddToTheVariablesAndBeatThem() {
    Options options =
        parse(
            "otlp=http://a,otlpHeaders=authorization=Bearer a+b/c==,X-Org=7,mode=exact",
            "_HEADERS=Ignored=1",
            "_METRICS_HEADERS=Authorization=old, X-Key = a%20b%2Cc+d,");
    assertThat(options.problems()).isEmpty();
    assertThat(options.exact()).isTrue();
    assertThat(options.otlp().headers())
        .containsOnly(
            entry("Authorization", "Bearer a+b/c=="),
            entry("X-Org", "7"),
            entry("X-Key", "a b,c+d"));
  }

  @Test
  void oneCollectorsCredentialsAreNotSentToAnother() {
    String[] variables = {"_ENDPOINT=https://vendor:4317", "_HEADERS=key=1"};
    assertThat(parse("otlp=https://vendor:4318", variables).otlp().headers()).hasSize(1);
    OtlpOptions other = parse("otlp=http://other", variables).otlp();
    assertThat(other.headers()).isEmpty();
    assertThat(other.notices()).singleElement().asString().contains("HEADERS is not sent");
  }

  @Test
  void timesAreInMillisecondsAndTheAgentsIntervalComesFirst() {
    String[] variables = {
      "_ENDPOINT=http://a", "_TIMEOUT=2000", "OTEL_METRIC_EXPORT_INTERVAL=60000"
    };
    assertThat(parse("", variables).otlp().timeout()).hasSeconds(2);
    assertThat(parse("", variables).otlp().interval()).hasSeconds(60);
    assertThat(parse("interval=5s", variables).otlp().interval()).hasSeconds(5);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "otlpHeaders=Authorization: Bearer s3cret==",
        "otlpHeaders=s3cret",
        "otlpHeaders=a=b,s3cret",
        "otlpHeaders=a=s3cret%zz",
        "otlpHeaders=a=s3cret%0Ab",
        "otlpHeader=Authorization=Bearer s3cret==,s3cret",
        "mode=exact otlpHeader=Authorization=Bearer s3cret/==",
        "mode=exact&otlpHeaders=a=s3cret",
        "report=a.json&otlpHeaders=a=s3cret",
        "otlp=ftp://me:s3cret@a",
        "otlp=http://me:x,s3cret@a/ b",
        "otlp=a:4318?key=s3cret"
      })
  void aMistakeGetsAMessageThatShowsNoSecret(String arguments) {
    Options options = parse(arguments);
    Options byVariable =
        parse("", "_ENDPOINT=http://a", "_HEADERS=" + arguments, "_METRICS_ENDPOINT=" + arguments);
    List<String> messages = new ArrayList<>(options.problems());
    assertThat(messages).isNotEmpty();
    messages.addAll(byVariable.otlp().notices());
    assertThat(messages).noneMatch(message -> message.contains("s3cret"));
  }
}
