package io.rmrscope.samples.logging;

import static org.assertj.core.api.Assertions.assertThat;

import io.rmrscope.samples.SamplesJar;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Checks that every step runs and that no line is lost. It is too short to say which lock wins. */
@Tag("stress") // It starts six JVMs.
final class LogbackIT {
  @TempDir Path dir;

  @Test
  void goesFromTheFindingToAVerdict() {
    String out = SamplesJar.run(dir, List.of(), "logback", "--seconds=6").assertSuccess().out();

    assertThat(out)
        .containsSubsequence(
            "waited for OutputStreamAppender.streamWriteLock",
            "OutputStreamAppender.streamWriteLock  [jdk -> fissile]",
            "throughput")
        .containsPattern("With fissile: +[1-9][0-9]* requests/s");
  }
}
