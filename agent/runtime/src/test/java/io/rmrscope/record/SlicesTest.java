package io.rmrscope.record;

import static org.assertj.core.api.Assertions.assertThat;

import io.rmrscope.probe.Account;
import io.rmrscope.report.LockReport;
import io.rmrscope.report.LockReport.Percentiles;
import io.rmrscope.report.LockReport.Slice;
import java.util.List;
import java.util.Random;
import java.util.stream.LongStream;
import org.HdrHistogram.Histogram;
import org.HdrHistogram.PackedHistogram;
import org.junit.jupiter.api.Test;

class SlicesTest {
  private static final int DAY_SECONDS = 86_400;

  private final Histogram closedHolds = new PackedHistogram(LockReport.TIME_DIGITS);
  private final Histogram reported = new Histogram(LockReport.TIME_DIGITS);
  private final Slices slices = new Slices(closedHolds);

  @Test
  void aDayKeepsFewSlicesAndEveryAcquisition() {
    for (long second = 0; second < DAY_SECONDS; second++) {
      slices.add(batch(2));
      slices.close(1000 * second, 1000 * (second + 1));
    }
    List<Slice> kept = slices.toReport(1000L * DAY_SECONDS, 1000L * DAY_SECONDS, reported);
    assertThat(kept).hasSizeBetween(60, 120);
    assertThat(kept.stream().mapToLong(Slice::acquisitions).sum()).isEqualTo(2 * DAY_SECONDS);
    assertThat(kept.stream().mapToLong(Slice::durationMillis).sum()).isEqualTo(1000L * DAY_SECONDS);
  }

  @Test
  void fairnessIsJainsIndexOverThreads() {
    slices.add(batch(1, 1, 1, 1, 1, 1, 4));
    Slice slice = slices.toReport(0, 1, reported).get(0);
    assertThat(slice.threads()).isEqualTo(7);
    assertThat(slice.fairness()).isEqualTo(10.0 * 10 / (7 * 22));
  }

  @Test
  void eachSliceHasThePercentilesOfItsOwnHoldsAndNoHoldIsLost() {
    hold(LongStream.concat(LongStream.rangeClosed(1, 99), LongStream.of(4_000_000_000L)));
    slices.close(0, 1);
    slices.add(batch(5));
    slices.close(1, 2);
    hold(LongStream.rangeClosed(101, 110));

    assertThat(slices.toReport(2, 3, reported))
        .extracting(Slice::holdNanos)
        .containsExactly(new Percentiles(50, 90, 99), null, new Percentiles(105, 109, 110));
    assertThat(reported.getTotalCount()).isEqualTo(10);
    slices.close(2, 3);
    assertThat(closedHolds.getTotalCount()).isEqualTo(110);
    assertThat(closedHolds.getCountAtValue(4_000_000_000L)).isOne();
  }

  @Test
  void joinedSlicesHaveTheGeometricMeanOfTheirPercentiles() {
    for (int milli = 0; milli < 120; milli++) {
      hold(LongStream.of(milli % 2 == 0 ? 50 : 200));
      slices.close(milli, milli + 1);
    }
    assertThat(slices.toReport(120, 120, reported))
        .hasSize(60)
        .extracting(Slice::holdNanos)
        .containsOnly(new Percentiles(100, 100, 100));
  }

  @Test
  void percentilesAndTotalsAreThoseOfTheLibrary() {
    Random random = new Random(1);
    Histogram all = new Histogram(LockReport.TIME_DIGITS);
    for (int i = 0; i < 50; i++) {
      long[] holds = random.longs(1 + 7 * i, 0, 2L << random.nextInt(40)).toArray();
      Histogram own = new Histogram(LockReport.TIME_DIGITS);
      LongStream.of(holds).forEach(own::recordValue);
      all.add(own);
      hold(LongStream.of(holds));
      slices.close(i, i + 1);
      assertThat(slices.toReport(0, 0, reported).get(i).holdNanos())
          .isEqualTo(
              new Percentiles(
                  own.getValueAtPercentile(50),
                  own.getValueAtPercentile(90),
                  own.getValueAtPercentile(99)));
    }
    Histogram unpacked = new Histogram(LockReport.TIME_DIGITS);
    unpacked.add(closedHolds);
    assertThat(unpacked).isEqualTo(all);
  }

  private void hold(LongStream nanos) {
    nanos.forEach(
        value -> {
          Batch batch = batch(1);
          batch.traced = 1;
          slices.openHolds.recordValue(value);
          slices.add(batch);
        });
  }

  private static Batch batch(int... acquisitionsOfEachThread) {
    Batch batch = new Batch();
    for (int thread = 0; thread < acquisitionsOfEachThread.length; thread++) {
      batch.count(Account.ACQUIRED, acquisitionsOfEachThread[thread], thread);
    }
    return batch;
  }
}
