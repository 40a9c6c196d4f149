package io.rmrscope.ab;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.io.InputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The files are what each tool printed against the Spring Boot sample. */
class LoadFiguresTest {
  private static String output(String name) throws IOException {
    try (InputStream in = LoadFiguresTest.class.getResourceAsStream(name + ".txt")) {
      return new String(in.readAllBytes(), UTF_8);
    }
  }

  @ParameterizedTest
  @CsvSource({
    "wrk,          74.35,    318.37, 156,  0",
    "wrk-404,      0,        NaN,    67,   67",
    "hey,          339.8157, 70.1,   1000, 0",
    "hey-errors,   31.2618,  NaN,    296,  202",
    "apache-bench, 213.04,   698,    3000, 0"
  })
  void readsEachToolAndCountsOnlySuccesses(
      String file, double perSecond, double p99Millis, double requests, double failed)
      throws IOException {
    for (String text : new String[] {output(file), output(file).replace("\n", "\r\n")}) {
      LoadFigures figures = LoadFigures.read(text).orElseThrow();
      assertThat(figures.perSecond()).isCloseTo(perSecond, within(0.001));
      assertThat(figures.p99Nanos()).isCloseTo(p99Millis * 1e6, within(1.0));
      assertThat(figures.requests()).isEqualTo(requests);
      assertThat(figures.failed()).isEqualTo(failed);
      assertThat(figures.mostlyFailed()).isEqualTo(failed > 0);
    }
  }

  @ParameterizedTest
  @CsvSource({"812.00us, 812e3", "1.50s, 1.5e9", "1.00m, 60e9"})
  void readsWrksUnits(String shown, double nanos) throws IOException {
    String text = output("wrk").replace("318.37ms", shown);
    assertThat(LoadFigures.read(text).orElseThrow().p99Nanos()).isEqualTo(nanos);
  }

  @Test
  void wrksSocketErrorsFailWithoutLoweringItsRate() throws IOException {
    String errors = "  Socket errors: connect 1, read 2, write 3, timeout 4\nRequests/sec";
    LoadFigures figures =
        LoadFigures.read(output("wrk").replace("Requests/sec", errors)).orElseThrow();
    assertThat(figures).hasToString("wrk: 74.4 requests/s, p99 318 ms, 10 of 166 failed");
  }

  @Test
  void aP99OfAFewWholeMillisecondsIsTooCoarseToJudge() throws IOException {
    String text = output("apache-bench").replace("99%    698", "99%      2");
    assertThat(LoadFigures.read(text).orElseThrow().p99Nanos()).isNaN();
  }

  @Test
  void onlyTheLastSummaryCounts() throws IOException {
    String script = output("hey") + output("wrk-404") + output("wrk") + "Summary: all done\n";
    assertThat(LoadFigures.read(script)).isEqualTo(LoadFigures.read(output("wrk")));
    assertThat(LoadFigures.read("Summary: 500 requests")).isEmpty();
  }
}
