package io.rmrscope.publish;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.acme.served.Quiet;
import io.rmrscope.testing.Child;
import io.rmrscope.testing.Jvm;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class OtlpIT {
  @TempDir Path dir;

  @Test
  void secretsReachTheCollectorAndNothingElse() throws Exception {
    try (ScriptedCollector collector = new ScriptedCollector()) {
      collector.answer(403, Map.of(), "unknown: s3cret-1, s3cret-2, s3cret-3".getBytes(UTF_8));
      List<String> command = new ArrayList<>(List.of(Jvm.JAVA.toString()));
      command.addAll(
          Served.arguments(Quiet.class, "port=0,report=r.json,otlpHeaders=X-Key=s3cret-1"));
      Map<String, String> environment =
          Map.of(
              "OTEL_EXPORTER_OTLP_ENDPOINT", "http://" + collector.address() + "?key=s3cret-2",
              "OTEL_EXPORTER_OTLP_HEADERS", "Authorization=Bearer%20s3cret-3",
              "OTEL_METRIC_EXPORT_INTERVAL", "100");
      try (Served app = Served.of(new Child(dir, command, environment))) {
        ScriptedCollector.Push push = collector.next();
        assertThat(push.target()).isEqualTo("/v1/metrics?key=s3cret-2");
        assertThat(push.headers().getFirst("X-Key")).isEqualTo("s3cret-1");
        assertThat(push.headers().getFirst("Authorization")).isEqualTo("Bearer s3cret-3");
        app.child().awaitOutput("403: unknown: ***, ***, ***");

        List<String> shown = new ArrayList<>(List.of(push.metrics().toString()));
        for (String path : List.of("/", "/page.json", "/report.json", "/metrics")) {
          shown.add(app.get(path));
        }
        shown.add(app.finish().err());
        shown.add(Files.readString(dir.resolve("r.json")));
        assertThat(shown).noneMatch(text -> text.contains("s3cret"));
      }
    }
  }
}
