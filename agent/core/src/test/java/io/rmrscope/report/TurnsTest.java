package io.rmrscope.report;

import static io.rmrscope.testing.LockBuilder.lock;
import static io.rmrscope.testing.ReportBuilder.report;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TurnsTest {
  private static final List<String> SIDES = List.of("jdk", "fissile");
  private static final List<Turns.Sample> ROUND =
      List.of(new Turns.Sample(190, 7L, 30, 11L, 2L), new Turns.Sample(180, null, 0, null, null));

  private static Turns turns(String lock, List<String> sides) {
    return new Turns(lock, sides, 200, List.of(ROUND));
  }

  @Test
  void turnsSurviveTheFileAndOtherEntries() {
    List<Turns> turns = List.of(new Turns("a.B.lock", SIDES, 200, List.of(ROUND), "a.*"));
    Report read = ReportJson.parse(ReportJson.toBytes(report().build().withTurns(turns)), "x");
    assertThat(read.with(List.of()).turns()).isEqualTo(turns);
    assertThat(new String(ReportJson.toBytes(report().build()), UTF_8)).doesNotContain("turns");
  }

  @Test
  void mergingJoinsTheRoundsOfTheSameSidesUnderTheNameThatPairs() {
    Report old =
        report().with(lock("a.Old.lock")).build().withTurns(List.of(turns("a.Old.lock", SIDES)));
    Turns other = turns("a.New.lock", List.of("jdk", "mcs"));
    Report now =
        report()
            .ran(1, 1)
            .with(lock("a.New.lock").aliases("a.Old.lock"))
            .build()
            .withTurns(List.of(turns("a.New.lock", SIDES), other));
    assertThat(Reports.merge(List.of(old, now)).turns())
        .containsExactly(new Turns("a.New.lock", SIDES, 200, List.of(ROUND, ROUND)), other);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          ["a"]     | []                              | algorithms does not name two or more
          ["a","a"] | []                              | algorithms does not name two or more
          ["a","b"] | [{}]                            | rounds[0] is not a list
          ["a","b"] | [[{"nanos":1}]]                 | rounds[0][0].waitedNanos is missing
          ["a","b"] | [[{"nanos":1,"waitedNanos":0}]] | rounds[0] does not have one sample for each
          """)
  void damagedTurnsAreNamed(String algorithms, String rounds, String message) {
    String json =
        """
        {"format":1,"mode":"exact","nodes":{"kind":"thread"},"locks":[],
         "turns":[{"lock":"x","algorithms":%s,"rounds":%s}]}"""
            .formatted(algorithms, rounds);
    assertThatThrownBy(() -> ReportJson.parse(json.getBytes(UTF_8), "x"))
        .hasMessageContaining("turns[0]." + message);
  }
}
