package io.rmrscope.stretch;

import io.rmrscope.findings.Finding;
import io.rmrscope.report.LockReport;
import io.rmrscope.report.LockReport.Contention;
import io.rmrscope.report.LockReport.Slice;
import io.rmrscope.report.Model;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.function.ToLongFunction;

/**
 * What one entry's timeline adds up to. A mean that was not measured is NaN.
 *
 * @param lock an entry that {@link Stretch#clip} has been through
 * @param wholeRun its time waited, in and out of the stretch
 * @param finding the first of the whole run's
 * @param coarse whether the stretch's ends are too vague for its totals to count as measured
 */
record StretchFigures(LockReport lock, Contention wholeRun, Finding.Kind finding, boolean coarse) {
  /** With this share of a lock's waiting in the stretch, the run's holders are the stretch's. */
  private static final double NEARLY_ALL = 0.9;

  long acquisitions() {
    return sum(Slice::acquisitions);
  }

  long traced() {
    return sum(Slice::traced);
  }

  long waitedNanos() {
    return sum(slice -> Objects.requireNonNullElse(slice.waitedNanos(), 0L));
  }

  boolean waitedEstimated() {
    return coarse || wholeRun.estimated() || lock.contention() == null;
  }

  /** Whether its waiting harms no one, as that of idle workers does not. */
  boolean isExcused() {
    return finding.excuse();
  }

  boolean hasNearlyAllWaiting() {
    return (double) waitedNanos() >= NEARLY_ALL * (double) wholeRun.waitedNanos();
  }

  /** Only a lock's passages are timed. The others' waits are all in the time waited. */
  double meanWaitNanos() {
    if (lock.holdNanos() != null) {
      return mean(slice -> true, Slice::waitNanosSum);
    }
    return acquisitions() == 0 ? Double.NaN : (double) waitedNanos() / (double) acquisitions();
  }

  double meanHoldNanos() {
    return mean(slice -> lock.holdNanos() != null, Slice::holdNanosSum);
  }

  double meanRmrs(Model model) {
    return mean(
        slice -> lock.rmr(model) != null && slice.rmrSums().has(model),
        slice -> slice.rmrSums().get(model));
  }

  private long sum(ToLongFunction<Slice> amount) {
    return lock.slices().stream().mapToLong(amount).sum();
  }

  /** Each slice weighs as much as its acquisitions, however few of them were traced. */
  private double mean(Predicate<Slice> measured, ToLongFunction<Slice> total) {
    double sum = 0;
    double weights = 0;
    for (Slice slice : lock.slices()) {
      if (slice.traced() > 0 && measured.test(slice)) {
        double weight = (double) slice.acquisitions();
        sum += weight * (double) total.applyAsLong(slice) / (double) slice.traced();
        weights += weight;
      }
    }
    return sum / weights;
  }
}
