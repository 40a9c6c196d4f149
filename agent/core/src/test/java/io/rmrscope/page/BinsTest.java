package io.rmrscope.page;

import static org.assertj.core.api.Assertions.assertThat;

import io.rmrscope.report.Distribution;
import io.rmrscope.report.Histogram;
import java.util.List;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

class BinsTest {
  private static Histogram of(long... values) {
    Histogram.Builder histogram = new Histogram.Builder(3);
    LongStream.of(values).forEach(value -> histogram.add(value, 1));
    return histogram.build();
  }

  @Test
  void smallCountsHaveABinEachAndEdgesFallRight() {
    Histogram values = of(2, 3, 3, 4, 9, 10, 19, 20, 49, 50, 99, 100, 999, 1_000);
    Bins bins = Bins.covering(List.of(of(0), values));
    assertThat(String.join(" ", bins.labels()))
        .isEqualTo("0 1 2 3 4 5 6 7 8 9 10–19 20–49 50–99 100–999 1k–10k");
    assertThat(bins.count(values)).hasToString("[0, 0, 1, 2, 1, 0, 0, 0, 0, 1, 2, 2, 2, 2, 1]");
  }

  @Test
  void theLargestCountHasABin() {
    Histogram values = of(Long.MAX_VALUE / 2);
    assertThat(Bins.covering(List.of(values)).count(values)).endsWith(0L, 1L);
  }

  @Test
  void aCurveGivesTheValueAtEachPercentile() {
    Curve curve =
        Curve.of(new Distribution(of(LongStream.rangeClosed(1, 1_000).toArray()), 100, 0));
    assertThat(curve.points())
        .startsWith(new Curve.Point("min", 1, true), new Curve.Point("p25", 250, true))
        .contains(new Curve.Point("p50", 500, true), new Curve.Point("p99", 990, false))
        .endsWith(new Curve.Point("max", 1_000, false));
    assertThat(Curve.of(new Distribution(of(), 0, 1))).isNull();
  }
}
