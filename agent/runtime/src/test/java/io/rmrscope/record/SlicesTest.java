package io.rmrscope.record;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.rmrscope.config.Mode;
import io.rmrscope.config.Options;
import io.rmrscope.probe.LockRecorder;
import io.rmrscope.report.LockReport;
import io.rmrscope.report.LockReport.Percentiles;
import io.rmrscope.report.LockReport.Slice;
import io.rmrscope.report.Model;
import io.rmrscope.topology.NodeMap;
import java.util.List;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

class SlicesTest {
  private static final LineCosts COSTS =
      new LineCosts(Options.parse("cacheLine=off"), NodeMap.choose("thread"));
  private static final EntryBlame NO_BLAME = new EntryBlame(recorder -> "");

  private static final int DAY_SECONDS = 86_400;

  private final EntryTotals entry =
      new EntryTotals(
          new LockReport.Key("name", "type", null, "exclusive"),
          LockReport.Kind.LOCK,
          Mode.SAMPLED);

  @Test
  void aDayKeepsFewSlicesAndEveryAcquisition() {
    for (long second = 0; second < DAY_SECONDS; second++) {
      entry.add(batch(2));
      entry.closeSlice(1000 * second, 1000 * (second + 1));
    }
    List<Slice> kept =
        entry
            .toReport(1000L * DAY_SECONDS, 1000L * DAY_SECONDS, NO_BLAME, COSTS, recorder -> "")
            .slices();
    assertThat(kept).hasSizeBetween(60, 120);
    assertThat(kept.stream().mapToLong(Slice::acquisitions).sum()).isEqualTo(2 * DAY_SECONDS);
    assertThat(kept.stream().mapToLong(Slice::durationMillis).sum()).isEqualTo(1000L * DAY_SECONDS);
  }

  @Test
  void fairnessIsJainsIndexOverThreads() {
    entry.add(batch(1, 1, 1, 1, 1, 1, 4));
    Slice slice = entry.toReport(0, 1, NO_BLAME, COSTS, recorder -> "").slices().get(0);
    assertThat(slice.threads()).isEqualTo(7);
    assertThat(slice.fairness()).isCloseTo(10.0 * 10 / (7 * 22), within(0.00005));
  }

  @Test
  void eachSliceHasThePercentilesOfItsOwnHoldsAndNoHoldIsLost() {
    hold(LongStream.concat(LongStream.rangeClosed(1, 99), LongStream.of(4_000_000_000L)));
    entry.closeSlice(0, 1);
    entry.add(batch(5));
    entry.closeSlice(1, 2);
    hold(LongStream.rangeClosed(101, 110));

    LockReport report = entry.toReport(2, 3, NO_BLAME, COSTS, recorder -> "");
    assertThat(report.slices())
        .extracting(Slice::holdNanos)
        .containsExactly(new Percentiles(50, 90, 99), null, new Percentiles(105, 109, 110));
    assertThat(report.holdNanos().getTotalCount()).isEqualTo(110);
    assertThat(report.holdNanos().getCountBetweenValues(3_950_000_000L, 4_050_000_000L)).isOne();
  }

  @Test
  void joinedSlicesHaveTheGeometricMeanOfTheirPercentiles() {
    for (int milli = 0; milli < 120; milli++) {
      hold(LongStream.of(milli % 2 == 0 ? 50 : 200));
      entry.closeSlice(milli, milli + 1);
    }
    assertThat(entry.toReport(120, 120, NO_BLAME, COSTS, recorder -> "").slices())
        .hasSize(60)
        .extracting(Slice::holdNanos)
        .containsOnly(new Percentiles(100, 100, 100));
  }

  /** Ten passages of 8 RMRs, all traced, then 990 of 1 RMR, of which ten are traced. */
  @Test
  void joinedSlicesWeighTheirMeansByAcquisitions() {
    for (int milli = 0; milli < 120; milli++) {
      int acquisitions = milli % 2 == 0 ? 10 : 990;
      Batch batch = batch(acquisitions);
      batch.traced = 10;
      batch.addRmrs(milli % 2 == 0 ? 8 : 1, 0, acquisitions);
      entry.add(batch);
      entry.closeSlice(milli, milli + 1);
    }
    assertThat(entry.toReport(120, 120, NO_BLAME, COSTS, recorder -> "").slices())
        .hasSize(60)
        .extracting(slice -> slice.rmrSums().get(Model.DSM))
        .containsOnly(Math.round(20 * (10 * 8 + 990) / 1000.0));
  }

  @Test
  void anOpenWaitIsSharedAmongItsSlicesAndNeverTakenBack() {
    long[] lengths = {300, 1300, 0, 1500};
    for (int i = 0; i < lengths.length; i++) {
      WaitTotals open = new WaitTotals();
      open.nanos = lengths[i];
      entry.setUnsettled(open);
      entry.closeSlice(i, i + 1);
    }
    LockReport report = entry.toReport(4, 4, NO_BLAME, COSTS, recorder -> "");
    assertThat(report.slices()).extracting(Slice::waitedNanos).containsExactly(300L, 1000L, 200L);
    assertThat(report.contention().waitedNanos()).isEqualTo(1500);
  }

  /** (3 + 1)² / (3² + 1²) */
  @Test
  void unevenWeightsAreWorthFewerPassages() {
    Batch batch = batch(4);
    batch.traced = 2;
    batch.time(LockRecorder.UNKNOWN, 100, 3);
    batch.time(LockRecorder.UNKNOWN, 200, 1);
    entry.add(batch);
    LockReport report = entry.toReport(0, 1, NO_BLAME, COSTS, recorder -> "");
    assertThat(report.effectiveTraced()).isCloseTo(1.6, within(1e-9));
    assertThat(report.holdNanos().getMean()).isEqualTo(125);
  }

  private void hold(LongStream nanos) {
    nanos.forEach(
        value -> {
          Batch batch = batch(1);
          batch.traced = 1;
          batch.time(LockRecorder.UNKNOWN, value, 1);
          entry.add(batch);
        });
  }

  private static Batch batch(int... acquisitionsOfEachThread) {
    Batch batch = new Batch(true);
    for (int thread = 0; thread < acquisitionsOfEachThread.length; thread++) {
      batch.count(LockRecorder.ACQUIRED, acquisitionsOfEachThread[thread], thread);
    }
    return batch;
  }
}
