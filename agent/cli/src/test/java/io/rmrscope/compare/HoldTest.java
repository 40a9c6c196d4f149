package io.rmrscope.compare;

import static io.rmrscope.compare.Runs.NAME;
import static io.rmrscope.compare.Runs.change;
import static io.rmrscope.compare.Runs.compare;
import static io.rmrscope.compare.Runs.holds;
import static io.rmrscope.compare.Runs.run;
import static io.rmrscope.testing.LockBuilder.lock;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.rmrscope.report.LockReport.Percentiles;
import io.rmrscope.report.LockReport.Slice;
import io.rmrscope.report.ModelCounts;
import io.rmrscope.report.Report;
import io.rmrscope.testing.LockBuilder;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** The median hold, and the figures that watch its tail. */
class HoldTest {
  @Test
  void eachFigureOfTheHoldSeesItsOwnPartOfTheDistribution() {
    List<Report> rare = List.of(Runs.withLongHolds(1, 5_010_000));
    assertThat(change(Metric.HOLD, holds(10_000), rare).b()).isCloseTo(10_000, within(1e-6));
    assertThat(change(Metric.HOLD_P90, holds(10_000), rare).b()).isCloseTo(10_000, within(1e-6));
    assertThat(change(Metric.HOLD_MEAN, holds(10_000), rare).b()).isCloseTo(15_000, within(1e-6));
    List<Report> common = List.of(Runs.withLongHolds(200, 30_000));
    assertThat(change(Metric.HOLD_P90, holds(10_000), common).b()).isCloseTo(30_000, within(1e-6));
  }

  @Test
  void aSliceWeighsAsItsAcquisitionsHoweverFewWereTraced() {
    LockBuilder lock = lock(NAME).passages(1000, 7, 2, 500, 100);
    for (int i = 0; i < 10; i++) {
      long traced = i == 4 ? 900 : 10;
      Percentiles holds = i == 4 ? new Percentiles(900, 900, 900) : new Percentiles(100, 100, 100);
      lock.slice(
          new Slice(i * 1000L, 1000, 1000, traced, ModelCounts.of(0, 0), 0, 0, 4, 1, holds, null));
    }
    assertThat(change(Metric.HOLD, holds(100), List.of(run(lock).build())).b())
        .isCloseTo(100, within(1e-9));
  }

  @Test
  void aChangeInTheTailAloneIsNotNoDifference() {
    List<Report> even = holds(10_000, 10_000, 10_000);
    // Two holds in a hundred take twice as long, which adds only 2% to the mean.
    List<Report> tailed = Stream.generate(() -> Runs.withLongHolds(20, 20_000)).limit(3).toList();
    assertThat(change(Metric.HOLD_MEAN, even, tailed).verdict()).isEqualTo(Verdict.NO_DIFFERENCE);
    assertThat(change(Metric.HOLD, even, tailed).verdict()).isEqualTo(Verdict.WORSE);
    assertThat(change(Metric.HOLD, even, tailed).reason()).isEqualTo("in the tail, see hold.p99");
    assertThat(change(Metric.HOLD, tailed, even).verdict()).isEqualTo(Verdict.BETTER);
  }

  @Test
  void aTailThatSeemsLongerLeavesTheHoldUndecided() {
    List<Report> tailed =
        Stream.of(1, 3, 9).map(many -> Runs.withLongHolds(many, 2_000_000)).toList();
    Change change = change(Metric.HOLD, holds(10_000, 10_000, 10_000), tailed);
    assertThat(change.verdict()).isEqualTo(Verdict.NOT_ENOUGH_DATA);
    assertThat(change.reason()).isEqualTo("in the tail, see hold.mean");
  }

  @Test
  void slicesWithoutPercentilesPutBothSidesOnTheirMeans() {
    LockBuilder old = lock(NAME).passages(1000, 7, 2, 500, 110);
    for (int i = 0; i < 10; i++) {
      old.slice(
          new Slice(
              i * 1000L,
              1000,
              100,
              100,
              ModelCounts.of(700, 200),
              1,
              i < 2 ? 90_000 : 12_000,
              4,
              1,
              null,
              null));
    }
    List<Report> a = List.of(run(old).build());
    List<Report> b = List.of(Runs.withLongHolds(1, 5_010_000));

    assertThat(change(Metric.HOLD, a, b).a()).isCloseTo(120, within(1e-9));
    assertThat(change(Metric.HOLD, a, b).b()).isCloseTo(15_000, within(1e-6));
    assertThat(change(Metric.HOLD_P90, a, b).a()).isCloseTo(110, within(1e-9));
    assertThat(compare(a, b).locks().get(0).warmUpDropped()).isTrue();
    assertThat(compare(a, b).notes()).anyMatch(note -> note.contains("without percentiles"));
  }

  @Test
  void slicesTooThinForAPercentileGiveWayToTheWholeRun() {
    LockBuilder lock = lock(NAME).passages(196, 7, 2, 500, 100).passages(4, 7, 2, 500, 200);
    for (int i = 0; i < 10; i++) {
      long longest = i % 3 == 0 ? 200 : 100;
      Percentiles holds = new Percentiles(100, 100, longest);
      lock.slice(
          new Slice(
              i * 1000L,
              1000,
              20,
              20,
              ModelCounts.of(140, 40),
              1,
              1900 + longest,
              4,
              1,
              holds,
              null));
    }
    List<Report> thin = List.of(run(lock).build());
    assertThat(change(Metric.HOLD_P99, holds(100), thin).b()).isCloseTo(200, within(1e-9));
    assertThat(compare(holds(100), thin).notes()).anyMatch(note -> note.contains("too thin"));
  }
}
