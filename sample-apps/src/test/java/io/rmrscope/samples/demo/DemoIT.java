package io.rmrscope.samples.demo;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.rmrscope.samples.ReportFile;
import io.rmrscope.samples.SamplesJar;
import io.rmrscope.testing.Child;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DemoIT {
  @TempDir Path dir;

  @Test
  void theTableBearsOutWhatTheTextSays() throws IOException {
    String out =
        SamplesJar.run(dir, List.of(), "demo", "--parts", "papers", "--reports", "my runs")
            .assertSuccess()
            .out();

    List<List<String>> rows = SamplesJar.rows(out);
    assertThat(rows)
        .extracting(row -> row.get(0).split(" ", 2)[0])
        .containsExactly("tas", "yang-anderson", "mcs", "chen-huang", "ReentrantLock", "H2's");
    assertThat(worst(rows.get(0), 3)).isGreaterThan(10 * worst(rows.get(0), 1));
    assertThat(rows.get(1).get(1)).isEqualTo("20.0 / 20");
    assertThat(rows.get(4).get(1)).isEqualTo("7.0 / 7");
    for (int column = 1; column <= 3; column++) {
      assertThat(worst(rows.get(1), column)).isBetween(20L, 40L);
      assertThat(worst(rows.get(2), column)).isBetween(2L, 4L);
      assertThat(worst(rows.get(3), column)).isBetween(2L, 3L);
    }
    assertThat(out).contains(" report \"my runs/threads-16.json\"");
    ReportFile kept = ReportFile.read(dir.resolve("my runs/threads-16.json"));
    for (String algorithm : Contest.ALGORITHMS) {
      assertThat(kept.using(algorithm).get("acquisitions").asLong()).isEqualTo(Contest.PASSAGES);
    }
  }

  /** In the source, only {@code refresh} holds the lock across a sleep. */
  @Test
  void theCulpritIsTheMethodThatSleepsWithTheLock() {
    String out = quickly("culprit");

    assertThat(out)
        .containsPattern("waited for ExchangeRates.lock; \\d+% while refresh \\(ExchangeRates.java")
        .contains("-> Release the lock before refresh");
  }

  /** Whether that comes to a finding depends on idle CPUs. {@code LineFindingsIT} waits for one. */
  @Test
  void noOneWaitsForTheShards() throws IOException {
    String out = quickly("sharing");

    JsonNode shards = ReportFile.read(dir.resolve("sharing.json")).named(Shards.class.getName());
    assertThat(out).contains("report ./sharing.json", "Shards.locks[]");
    assertThat(shards.required("waitedNanos").asLong()).isZero();
    assertThat(shards.at("/rmr/line").isObject()).as("cache lines were counted").isTrue();
  }

  /** Which side wins depends on the machine, so any verdict will do. */
  @Test
  void theSwapIsJudgedOnBothSidesTurns() {
    String out = quickly("swap");

    assertThat(out)
        .contains("compare ./swap.json", "OrderBook.lock  [jdk -> fissile]")
        .containsPattern("throughput .* (better|worse|no difference|not enough data)");
  }

  private String quickly(String part) {
    return SamplesJar.run(dir, List.of(), "demo", "--quick", "--parts", part, "--reports", ".")
        .assertSuccess()
        .out();
  }

  @Test
  void aMissingAgentIsNamed() {
    Child.Result result =
        SamplesJar.run(dir, List.of(), "demo", "--reports", "kept", "--agent", "absent.jar");

    assertThat(result.exit()).isEqualTo(1);
    assertThat(result.err()).contains("absent.jar is missing", "mvn package");
  }

  private static long worst(List<String> row, int column) {
    return Long.parseLong(row.get(column).replaceAll(".*/ |,", ""));
  }
}
