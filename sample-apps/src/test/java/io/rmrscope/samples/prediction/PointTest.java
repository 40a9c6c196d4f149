package io.rmrscope.samples.prediction;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import org.junit.jupiter.api.Test;

class PointTest {
  private static Point point(double cost, double predicted, double measured) {
    return new Point("a", cost, 1, predicted, measured);
  }

  @Test
  void tooHighAndTooLowCountAlikeAndNoLossIsNoMatch() {
    assertThat(point(40, 30, 10).factor()).isEqualTo(3);
    assertThat(point(40, 10, 30).factor()).isEqualTo(3);
    assertThat(point(40, 10, -1).factor()).isInfinite();
  }

  /** In transfers the predictions are 1, 2 and 3, and the measurements 3, 2 and 1. */
  @Test
  void aRisingCostCanHideAWrongOrder() {
    List<Point> points = List.of(point(10, 10, 30), point(100, 200, 200), point(1000, 3000, 1000));

    assertThat(Point.rankCorrelation(points)).isCloseTo(1, within(1e-9));
    assertThat(Point.rankCorrelationAtOneCost(points)).isCloseTo(-1, within(1e-9));
  }

  /**
   * The axes span 1 to 3,000 ns in 420 pixels, from a margin of 60. So 30 ns lies 420 log 30 / log
   * 3000 = 178.4 pixels right of 60, and 300 ns lies 299.2 pixels above 480.
   */
  @Test
  void aPointIsPlottedOnLogarithmicAxes() {
    assertThat(Scatter.of(List.of(point(40, 300, 30)))).contains("cx='238.4' cy='180.8'");
  }
}
