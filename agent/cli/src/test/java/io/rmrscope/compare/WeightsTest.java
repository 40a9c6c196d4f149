package io.rmrscope.compare;

import static io.rmrscope.compare.Runs.NAME;
import static io.rmrscope.compare.Runs.change;
import static io.rmrscope.compare.Runs.compare;
import static io.rmrscope.compare.Runs.run;
import static io.rmrscope.testing.LockBuilder.lock;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.rmrscope.report.LockReport.Slice;
import io.rmrscope.report.Model;
import io.rmrscope.report.ModelCounts;
import io.rmrscope.report.Report;
import io.rmrscope.testing.LockBuilder;
import java.util.List;
import org.junit.jupiter.api.Test;

/** A comparison weighs passages as the report does, and trusts only those that were traced. */
class WeightsTest {
  private static List<Report> sampled(LockBuilder... entries) {
    return List.of(run(entries).sampled().build());
  }

  private static LockBuilder million(long dsm) {
    return lock(NAME).passages(1_000_000, dsm, 0, 50, 50);
  }

  /**
   * The load ends in slice 8, so 2 to 7 are kept: three busy ones at 1 RMR, and three quiet ones at
   * 7.
   */
  private static LockBuilder phases(long tracedWhenBusy) {
    LockBuilder lock = million(1).traced(1_000, 1_000);
    for (int i = 0; i < 10; i++) {
      boolean busy = i % 2 == 0;
      long traced = busy ? tracedWhenBusy : 100;
      ModelCounts sums = ModelCounts.of(traced * (busy ? 1 : 7), 0);
      lock.slice(
          new Slice(i * 1000L, 1000, busy ? 9_925 : 100, traced, sums, 1, 1, 4, 1, null, 0L));
    }
    return lock;
  }

  @Test
  void aSliceCountsByItsAcquisitions() {
    assertThat(change(Metric.RMR_DSM, sampled(phases(100)), sampled(phases(100))).a())
        .isCloseTo((3 * 9_925 + 3 * 100 * 7) / 30_075.0, within(1e-9));
  }

  @Test
  void manyPassagesOfLittleWeightAreNoLargeSample() {
    // 320 were traced, but the 20 of the busy slices carry 99% of the weight.
    assertThat(change(Metric.RMR_DSM, sampled(phases(5)), sampled(phases(100))).reason())
        .isEqualTo("under 30 passages a run in A");
  }

  @Test
  void aWeightedCountIsNotTheSizeOfTheSample() {
    List<Report> b = sampled(million(2).traced(500, 30));
    assertThat(change(Metric.RMR_DSM, sampled(million(7).traced(500, 30)), b).verdict())
        .isEqualTo(Verdict.BETTER);
    assertThat(change(Metric.RMR_DSM, sampled(million(7).traced(500, 29)), b).verdict())
        .isEqualTo(Verdict.NOT_ENOUGH_DATA);
  }

  @Test
  void anOlderRunsEntriesAreScaledToTheirAcquisitions() {
    List<Report> older =
        sampled(
            lock(NAME).passages(100, 7, 0, 50, 50).acquisitions(1_000),
            lock(NAME).algorithm("mcs").passages(100, 2, 0, 50, 50).acquisitions(9_000));
    List<Report> newer = sampled(million(2).traced(500, 500));
    assertThat(change(Metric.RMR_DSM, older, newer).a()).isCloseTo(2.5, within(1e-9));
    assertThat(compare(older, newer).notes()).anyMatch(note -> note.contains("without weights"));
    assertThat(compare(newer, newer).notes()).noneMatch(note -> note.contains("without weights"));
  }

  @Test
  void everyModelIsCompared() {
    assertThat(Metric.values()).extracting(Metric::model).containsAll(Model.ALL);
  }
}
