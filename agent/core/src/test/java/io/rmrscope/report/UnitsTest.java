package io.rmrscope.report;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;

class UnitsTest {
  @Test
  void durationsChangeUnitBeforeTheyRoundUpToAThousand() {
    assertThat(DoubleStream.of(0, 999, 999.6, 1254, 999_600, -4e7, 9e12).mapToObj(Units::nanos))
        .containsExactly("0 ns", "999 ns", "1 us", "1.25 us", "1 ms", "-40 ms", "2.5 h");
  }

  @Test
  void countsAreExactBelowAMillion() {
    assertThat(DoubleStream.of(7, 999_999, 1_234_567, 999_600_000).mapToObj(Units::count))
        .containsExactly("7", "999,999", "1.23M", "1G");
  }

  @Test
  void aSmallMeanIsNotShownAsZero() {
    assertThat(DoubleStream.of(0, 0.001, 2.346, 41.66, 1234, Double.NaN).mapToObj(Units::decimal))
        .containsExactly("0", "<0.01", "2.35", "41.7", "1,234", "n/a");
  }
}
