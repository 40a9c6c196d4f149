package io.rmrscope.compare;

import static io.rmrscope.testing.LockBuilder.lock;
import static org.assertj.core.api.Assertions.assertThat;

import io.rmrscope.report.Report;
import java.util.List;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;

class TransferTest {
  /** A run for each measured cost, whose passages all miss so many lines. */
  private static List<Report> runs(int misses, double... costs) {
    return DoubleStream.of(costs)
        .mapToObj(
            cost ->
                Runs.run(
                        lock("a.A.lock")
                            .passages(10_000, 7, 0, 50, 50)
                            .line(misses, 10_000)
                            .transfers(misses * cost, 0))
                    .lines("thread", cost)
                    .build())
        .toList();
  }

  @Test
  void paddingThatEndsTheMissesIsBetter() {
    Change change = Runs.change(Metric.TRANSFER, runs(2, 60, 60, 60), runs(0, 60, 60, 60));

    assertThat(change.verdict()).isEqualTo(Verdict.BETTER);
    assertThat(Wording.cells(change)).startsWith("transfer", "120 ns", "0 ns", "-120 ns");
  }

  @Test
  void aCostThatWasMeasuredDifferentlyIsNoDifference() {
    Change change = Runs.change(Metric.TRANSFER, runs(2, 40, 40, 40), runs(2, 140, 140, 140));

    assertThat(change.verdict()).isEqualTo(Verdict.NO_DIFFERENCE);
    assertThat(change.a()).isEqualTo(2 * 90);
  }

  @Test
  void aSideWithoutTheModelIsNotAskedAboutIt() {
    Report older = Runs.run(lock("a.A.lock").passages(10_000, 7, 0, 50, 50)).build();

    assertThat(Runs.compare(List.of(older), runs(2, 60)).locks().get(0).changes())
        .extracting(Change::metric)
        .contains(Metric.RMR_CC)
        .doesNotContain(Metric.RMR_LINE, Metric.TRANSFER);
  }
}
