package io.rmrscope.samples.overhead;

import static org.assertj.core.api.Assertions.assertThat;

import io.rmrscope.samples.SamplesJar;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** Checks that the benchmark runs. Runs as short as these say nothing of speed. */
@DisabledOnOs(value = OS.WINDOWS, disabledReason = "the benchmark needs sh and kill -STOP")
class OverheadIT {
  @TempDir Path dir;

  @Test
  void chosenRowsAreMeasured() {
    List<List<String>> rows =
        overhead("--rows=accuracy,exact", "--rounds=1", "--length=10", "--no-profilers");

    assertThat(rows).hasSize(7);
    assertThat(rows.get(1).subList(0, 3))
        .containsExactly("Acquisitions, to the true count", "rmrscope, exact", "1x");
    assertThat(rows.get(6).get(0)).isEqualTo("A traced passage");
  }

  @Tag("stress")
  @Test
  void theWholeTableHasEveryTool() {
    List<List<String>> rows = overhead("--rounds=1", "--length=10");

    for (Arm arm : Arm.values()) {
      assertThat(rows.stream().anyMatch(row -> row.get(1).equals(arm.label)))
          .as(arm.label)
          .isEqualTo(arm != Arm.NONE && !arm.isBaseline());
    }
    assertThat(rows).filteredOn(row -> !row.get(7).isEmpty()).hasSize(45);
  }

  private List<List<String>> overhead(String... options) {
    String[] args = Stream.concat(Stream.of("overhead"), Stream.of(options)).toArray(String[]::new);
    String out = SamplesJar.run(dir, List.of(), args).assertSuccess().out();
    assertThat(out).as("standard output, which is for the table alone").startsWith("JDK ");
    return SamplesJar.rows(out);
  }
}
