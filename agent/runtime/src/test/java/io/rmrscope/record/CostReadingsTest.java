package io.rmrscope.record;

import static org.assertj.core.api.Assertions.assertThat;

import io.rmrscope.report.Distance;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

final class CostReadingsTest {
  private static final long SECOND = 1_000_000_000;

  private final CostReadings readings = new CostReadings();

  /** Of a report each second, those at 0, 5, 10, 15 and 20 s measure. */
  @Test
  void aMomentInWhichTwoCpusSharedACoreIsOneReadingInFive() {
    for (int second = 0; second < 100; second++) {
      if (readings.wantsOne(second * SECOND)) {
        readings.add(Map.of(Distance.CORE, second == 0 ? 0.0 : 100.0), second * SECOND);
      }
    }

    assertThat(readings.means()).isEqualTo(Map.of(Distance.CORE, 80.0));
  }

  @Test
  void aMachineThatIsTooBusyIsAskedEverMoreRarely() {
    assertThat(IntStream.rangeClosed(1, 40).filter(report -> readings.wantsOne(report * SECOND)))
        .containsExactly(1, 2, 3, 4, 8, 16, 32);
  }
}
