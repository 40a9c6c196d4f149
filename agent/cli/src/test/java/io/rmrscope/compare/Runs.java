package io.rmrscope.compare;

import static io.rmrscope.testing.LockBuilder.lock;

import io.rmrscope.report.LockReport.Percentiles;
import io.rmrscope.report.LockReport.Slice;
import io.rmrscope.report.ModelCounts;
import io.rmrscope.report.Report;
import io.rmrscope.testing.LockBuilder;
import io.rmrscope.testing.ReportBuilder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.IntToDoubleFunction;

/** Made-up runs of one lock. */
final class Runs {
  static final String NAME = "com.acme.Cache.lock";
  private static final AtomicLong CLOCK = new AtomicLong(1_700_000_000_000L);

  private Runs() {}

  /** A run of its own, which starts after every earlier one. */
  static ReportBuilder run(LockBuilder... locks) {
    return ReportBuilder.report().ran(CLOCK.addAndGet(60_000), 10_000).with(locks);
  }

  /** Ten slices of a second and 1,000 passages, with the given hold in each. */
  static Report sliced(IntToDoubleFunction hold) {
    LockBuilder lock = lock(NAME);
    for (int i = 0; i < 10; i++) {
      long nanos = Math.round(hold.applyAsDouble(i));
      lock.passages(1000, 7, 2, 500, nanos).slice(slice(i * 1000L, 1000, 1000, nanos));
    }
    return run(lock).build();
  }

  static Slice slice(long offset, long millis, long n, long hold) {
    return new Slice(
        offset,
        millis,
        n,
        n,
        ModelCounts.of(7 * n, 2 * n),
        500 * n,
        hold * n,
        4,
        1,
        new Percentiles(hold, hold, hold),
        null);
  }

  /** Ten equal slices, in which {@code many} of the 1,000 holds are long and the rest 10 us. */
  static Report withLongHolds(int many, long nanos) {
    LockBuilder lock = lock(NAME);
    long sum = many * nanos + (1000 - many) * 10_000L;
    Percentiles holds =
        new Percentiles(10_000, many > 100 ? nanos : 10_000, many > 10 ? nanos : 10_000);
    for (int i = 0; i < 10; i++) {
      lock.passages(1000 - many, 7, 2, 500, 10_000).passages(many, 7, 2, 500, nanos);
      lock.slice(
          new Slice(
              i * 1000L,
              1000,
              1000,
              1000,
              ModelCounts.of(7000, 2000),
              500_000,
              sum,
              4,
              1,
              holds,
              null));
    }
    return run(lock).build();
  }

  /** One steady run for each hold. */
  static List<Report> holds(double... nanos) {
    return Arrays.stream(nanos).mapToObj(hold -> sliced(i -> hold)).toList();
  }

  /** Both sides' runs, made in rounds that each side starts in turn. */
  static List<List<Report>> inRounds(double[]... holds) {
    List<List<Report>> sides = List.of(new ArrayList<>(), new ArrayList<>());
    for (int round = 0; round < holds[0].length; round++) {
      for (int side : new int[] {round % 2, 1 - round % 2}) {
        sides.get(side).addAll(holds(holds[side][round]));
      }
    }
    return sides;
  }

  static Comparison compare(List<Report> a, List<Report> b) {
    return Comparisons.of(new Side("a", a), List.of(new Side("b", b)), id -> true, Rules.DEFAULT)
        .get(0);
  }

  static Change change(Metric metric, List<Report> a, List<Report> b) {
    return compare(a, b).locks().get(0).changes().stream()
        .filter(change -> change.metric() == metric)
        .findFirst()
        .orElseThrow();
  }
}
