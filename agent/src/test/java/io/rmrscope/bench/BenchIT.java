package io.rmrscope.bench;

import static org.assertj.core.api.Assertions.assertThat;

import io.rmrscope.page.Browser;
import io.rmrscope.testing.Jvm;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class BenchIT {
  @Test
  void runsFromARenamedJarAndCountsWhatTheListingsSay(@TempDir Path dir) throws IOException {
    Files.copy(Jvm.AGENT_JAR, dir.resolve("my tool.jar"));
    String bench = "bench -a jdk,mcs --threads 1,2 --steps 0 --millis 20 --forks 1 --out out";
    List<String> args =
        new ArrayList<>(List.of("-XX:ActiveProcessorCount=1", "-jar", "my tool.jar"));
    args.addAll(List.of(bench.split(" ", -1)));
    Jvm.java(dir, args).await().assertSuccess();

    List<CSVRecord> rows;
    try (var in = Files.newBufferedReader(dir.resolve("out/bench.csv"))) {
      rows = CSVFormat.DEFAULT.builder().setHeader().get().parse(in).getRecords();
    }
    assertThat(rows)
        .map(
            row ->
                row.get("algorithm") + " " + row.get("threads") + " " + row.get("oversubscribed"))
        .containsExactly("jdk 1 false", "jdk 2 true", "mcs 1 false", "mcs 2 true");
    assertThat(rows).allMatch(row -> Double.parseDouble(row.get("nanos")) > 0);
    // Alone, a ReentrantLock makes 7 accesses, and MCS swaps the tail and swings it back.
    assertThat(rows.get(0).get("dsm_mean")).isEqualTo("7.000");
    assertThat(rows.get(2).get("dsm_mean")).isEqualTo("2.000");
    assertThat(Long.parseLong(rows.get(3).get("dsm_max"))).isBetween(2L, 4L);

    try (Browser browser = new Browser()) {
      browser.open(dir.resolve("out/bench.html").toUri().toString());
      browser.await("document.querySelectorAll('.chart svg').length === 3");
      assertThat(browser.texts(".chart text, .picker button"))
          .contains("jdk", "mcs", "2*")
          .doesNotContain("1*");
      assertThat(browser.errors()).isEmpty();
    }
  }
}
