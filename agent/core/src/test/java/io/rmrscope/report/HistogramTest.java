package io.rmrscope.report;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** HdrHistogram itself gives the expected values. */
class HistogramTest {
  private final Random random = new Random(1);

  private org.HdrHistogram.Histogram library(int digits, int values) {
    var library = new org.HdrHistogram.Histogram(digits);
    for (int i = 0; i < values; i++) {
      library.recordValue((long) Math.pow(10, 9 * random.nextDouble()) - 1);
    }
    return library;
  }

  @ParameterizedTest
  @CsvSource({"2, 0", "2, 1", "2, 4", "2, 10000", "3, 100", "3, 10000", "0, 100", "5, 100"})
  void itAnswersAsTheLibraryDoes(int digits, int values) {
    var library = library(digits, values);

    Histogram histogram = Histogram.of(library);

    for (double percentile : new double[] {0, 25, 50, 75, 90, 99, 99.9, 99.99, 100}) {
      assertThat(histogram.getValueAtPercentile(percentile))
          .as("p%s", percentile)
          .isEqualTo(library.getValueAtPercentile(percentile));
    }
    assertThat(histogram.getTotalCount()).isEqualTo(values);
    assertThat(histogram.getMinValue()).isEqualTo(library.getMinValue());
    assertThat(histogram.getMaxValue()).isEqualTo(library.getMaxValue());
    assertThat(histogram.getMean()).isCloseTo(library.getMean(), withinPercentage(1e-9));
    assertThat(histogram.getStdDeviation())
        .isCloseTo(library.getStdDeviation(), withinPercentage(1e-9));
    assertThat(histogram.getCountBetweenValues(1_001, 5_000_001))
        .isEqualTo(library.getCountBetweenValues(1_001, 5_000_001));
    assertThat(histogram.toLibrary()).isEqualTo(library);
  }

  @ParameterizedTest
  @CsvSource({"2, 2", "2, 3", "3, 2"})
  void itAddsAsTheLibraryDoes(int digits, int otherDigits) {
    var one = library(digits, 500);
    var other = library(otherDigits, 700);
    var both = new org.HdrHistogram.Histogram(Math.max(digits, otherDigits));
    both.add(one);
    both.add(other);

    assertThat(Histogram.of(one).plus(Histogram.of(other))).isEqualTo(Histogram.of(both));
  }

  @Test
  void theGainIsWhatWasAddedAndNeverBelowZero() {
    Histogram before = Histogram.of(library(2, 500));
    Histogram added = Histogram.of(library(2, 300));

    assertThat(before.plus(added).since(before)).isEqualTo(added);
    assertThat(before.since(before.plus(added))).isEqualTo(Histogram.empty(2));
  }

  @Test
  void valuesOutOfOrderAreRefused() {
    Histogram.Builder builder = new Histogram.Builder(2);
    builder.add(5, 1);

    assertThatThrownBy(() -> builder.add(4, 1)).isInstanceOf(IllegalArgumentException.class);
  }
}
