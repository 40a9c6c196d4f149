package io.rmrscope.ab;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.rmrscope.compare.LockId;
import io.rmrscope.compare.Rules;
import io.rmrscope.compare.Speed;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class RankingTest {
  private static final List<String> LABELS = List.of("jdk", "fair", "mcs");

  @Test
  void clearGapsAreAnOrder() {
    Ranking ranking = ranking(measure(900, 100, 300), measure(1000, 120, 400));
    assertThat(text(ranking)).contains("jdk > mcs > fair", "The ranking is the same");
    assertThat(json(ranking).at("/ranking/agrees").toString()).isEqualTo("true");
  }

  @Test
  void algorithmsThatSwapPlacesWithinTheNoiseAreNotOrdered() {
    Ranking ranking = ranking(measure(900, 100, 110), measure(900, 110, 100));
    assertThat(text(ranking))
        .contains("jdk > mcs, fair", "jdk > fair, mcs")
        .doesNotContain("mcs >", "fair >", "DIFFERS");
    assertThat(json(ranking).at("/ranking/measures/0/leads").toString().replace('"', '\''))
        .isEqualTo("[{'faster':'jdk','slower':'mcs'},{'faster':'jdk','slower':'fair'}]");
  }

  @Test
  void oppositeGapsAreADifference() {
    Ranking ranking = ranking(measure(900, 100, 300), measure(900, 300, 100));
    assertThat(text(ranking)).contains("DIFFERS", "All show jdk > mcs, fair.");
    assertThat(json(ranking).at("/ranking/differs").toString()).isEqualTo("true");
    assertThat(json(ranking).at("/ranking/agrees").toString()).isEqualTo("false");
  }

  @Test
  void noiseIsNeverAgreement() {
    Measure noise = measure(100, 105, 110);
    for (Measure other : List.of(noise, measure(900, 100, 300))) {
      Ranking ranking = ranking(noise, other);
      assertThat(text(ranking)).contains("none", "Not enough data");
      assertThat(json(ranking).at("/ranking/agrees").toString()).isEqualTo("false");
      assertThat(json(ranking).at("/ranking/differs").toString()).isEqualTo("false");
    }
  }

  @Test
  void anOrderThatWasOnlyTracedSaysSo() {
    Ranking ranking =
        new Ranking(
            new LockId("a.B.lock", "exclusive"), LABELS, List.of(measure(900, 100, 300)), false);
    assertThat(text(ranking)).contains("not checked without tracing").doesNotContain("the same");
  }

  /** Five runs of each algorithm, up to a tenth from its speed. */
  private static Measure measure(double... speeds) {
    List<Speed> runs =
        IntStream.range(0, speeds.length)
            .mapToObj(
                arm ->
                    Speed.of(
                        IntStream.range(0, 5)
                            .mapToDouble(round -> speeds[arm] * (0.9 + 0.05 * ((round + arm) % 5)))
                            .toArray()))
            .toList();
    return Measure.of("speed", LABELS, runs, Rules.DEFAULT, 16);
  }

  private static Ranking ranking(Measure... measures) {
    return new Ranking(new LockId("a.B.lock", "exclusive"), LABELS, List.of(measures), true);
  }

  private static String text(Ranking ranking) {
    StringWriter text = new StringWriter();
    ranking.print(new PrintWriter(text));
    return text.toString();
  }

  private static ObjectNode json(Ranking ranking) {
    ObjectNode root = JsonNodeFactory.instance.objectNode();
    ranking.write(root);
    return root;
  }
}
