package io.rmrscope.stretch;

import io.rmrscope.command.BadInputException;
import io.rmrscope.findings.Ranked;
import io.rmrscope.report.LockReport;
import io.rmrscope.report.LockReport.Slice;
import io.rmrscope.report.Report;
import io.rmrscope.report.TimeWaited;
import io.rmrscope.report.Units;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The time between two moments, counted from each run's own start. Give it every run with {@link
 * #clip}, merge what comes back, and ask for the {@link #figures} of that.
 */
public final class Stretch {
  /** Past this share of a stretch, the slices that its ends cut make its figures estimates. */
  private static final double COARSE = 0.1;

  private final long fromMillis;
  private final long toMillis;
  private long longestRunMillis;
  private long coarsestCutMillis;
  private boolean lacksTimeline;

  /** Null stands for the start, or the end. */
  public Stretch(@Nullable Duration from, @Nullable Duration to) {
    fromMillis = from == null ? 0 : from.toMillis();
    toMillis = to == null ? Long.MAX_VALUE : to.toMillis();
    if (toMillis <= fromMillis) {
      throw new BadInputException(
          "--to must be later than --from; both count from the run's start");
    }
  }

  /** The run with only this stretch in its timeline. All else is still of the whole run. */
  public Report clip(Report run) {
    longestRunMillis = Math.max(longestRunMillis, run.run().durationMillis());
    lacksTimeline |=
        run.locks().stream().allMatch(lock -> lock.slices().isEmpty())
            && run.locks().stream().anyMatch(lock -> lock.counts().acquisitions() > 0);
    return run.with(run.locks().stream().map(lock -> clip(run, lock)).toList());
  }

  private LockReport clip(Report run, LockReport lock) {
    long end = Math.min(toMillis, run.run().durationMillis());
    double olderScale = olderWaitScale(run, lock);
    List<Slice> kept = new ArrayList<>();
    long doubtMillis = 0;
    long longestCut = 0;
    for (Slice slice : lock.slices()) {
      long start = Math.max(fromMillis, slice.offsetMillis());
      long millis = Math.min(toMillis, slice.offsetMillis() + slice.durationMillis()) - start;
      if (millis > 0) {
        kept.add(part(slice, start, millis, olderScale));
      }
      if (millis > 0 && millis < slice.durationMillis()) {
        doubtMillis += Math.min(millis, slice.durationMillis() - millis);
        longestCut = Math.max(longestCut, slice.durationMillis());
      }
    }
    if ((double) doubtMillis > COARSE * (double) (end - fromMillis)) {
      coarsestCutMillis = Math.max(coarsestCutMillis, longestCut);
    }
    return lock.withSlices(kept);
  }

  /** An older report's slices lack the time waited, so it is shared out as their waits are. */
  private static double olderWaitScale(Report run, LockReport lock) {
    double all = lock.slices().stream().mapToDouble(Stretch::allWaitsNanos).sum();
    return all == 0 ? 0 : (double) TimeWaited.of(run, lock).waitedNanos() / all;
  }

  private static double allWaitsNanos(Slice slice) {
    return (double) slice.waitNanosSum()
        * (double) slice.acquisitions()
        / (double) Math.max(1, slice.traced());
  }

  /** Counts are taken in proportion, and means are kept. */
  private static Slice part(Slice slice, long start, long millis, double olderScale) {
    double share = (double) millis / (double) slice.durationMillis();
    long traced = slice.traced() == 0 ? 0 : Math.max(1, scaled(slice.traced(), share));
    double tracedShare = (double) traced / (double) Math.max(1, slice.traced());
    long waited =
        Objects.requireNonNullElse(
            slice.waitedNanos(), Math.round(olderScale * allWaitsNanos(slice)));
    return new Slice(
        start,
        millis,
        scaled(slice.acquisitions(), share),
        traced,
        slice.rmrSums().combine(slice.rmrSums(), (sum, same) -> scaled(sum, tracedShare)),
        scaled(slice.waitNanosSum(), tracedShare),
        scaled(slice.holdNanosSum(), tracedShare),
        slice.threads(),
        slice.fairness(),
        slice.holdNanos(),
        scaled(waited, share));
  }

  private static long scaled(long count, double share) {
    return share == 1 ? count : Math.round((double) count * share);
  }

  /**
   * The entries of a clipped report that were in use, with the most time waited first and idle
   * workers last.
   */
  List<StretchFigures> figures(Report clipped) {
    if (lacksTimeline) {
      throw new BadInputException("a report has no timeline (slices), which --from and --to need");
    } else if (fromMillis >= longestRunMillis) {
      throw new BadInputException(
          "--from is past the end: the run lasted " + time(longestRunMillis));
    }
    return Ranked.costliestFirst(clipped).stream()
        .map(
            entry ->
                new StretchFigures(
                    entry.lock(),
                    entry.waited(),
                    entry.findings().get(0).kind(),
                    coarsestCutMillis > 0))
        .filter(figures -> figures.acquisitions() > 0 || figures.waitedNanos() > 0)
        .sorted(
            Comparator.comparing((StretchFigures figures) -> !figures.isExcused())
                .thenComparingLong(StretchFigures::waitedNanos)
                .thenComparingLong(StretchFigures::acquisitions)
                .reversed()
                .thenComparing(figures -> figures.lock().key().name()))
        .toList();
  }

  long fromMillis() {
    return fromMillis;
  }

  /** No later than the end of the longest run. */
  long toMillis() {
    return Math.min(toMillis, longestRunMillis);
  }

  String describe() {
    return "%s to %s of %s".formatted(time(fromMillis), time(toMillis()), time(longestRunMillis));
  }

  /** What a reader should know of the stretch's ends, if anything. */
  List<String> notices() {
    return coarsestCutMillis == 0
        ? List.of()
        : List.of(
            "The stretch cuts through slices of up to %s, which are counted in proportion, so its figures are estimates."
                .formatted(time(coarsestCutMillis)));
  }

  private static String time(long millis) {
    return millis == 0 ? "0 s" : Units.nanos((double) millis * 1e6);
  }
}
