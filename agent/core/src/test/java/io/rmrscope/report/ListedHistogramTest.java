package io.rmrscope.report;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Random;
import org.HdrHistogram.Histogram;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ListedHistogramTest {
  @ParameterizedTest
  @ValueSource(ints = {0, 1, 4, 100, 10_000})
  void itAnswersAsTheLibraryDoes(int values) {
    Random random = new Random(values);
    Histogram library = new Histogram(2);
    for (int i = 0; i < values; i++) {
      library.recordValue((long) Math.pow(10, 9 * random.nextDouble()) - 1);
    }

    Histogram listed = ListedHistogram.of(() -> Steps.of(library), 2);

    for (double percentile : new double[] {0, 25, 50, 75, 90, 99, 99.9, 99.99, 100}) {
      assertThat(listed.getValueAtPercentile(percentile))
          .as("p%s", percentile)
          .isEqualTo(library.getValueAtPercentile(percentile));
    }
    assertThat(listed.getMean()).isCloseTo(library.getMean(), withinPercentage(1e-9));
    assertThat(listed.getTotalCount()).isEqualTo(values);
  }
}
