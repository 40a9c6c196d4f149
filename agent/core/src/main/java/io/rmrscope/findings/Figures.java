package io.rmrscope.findings;

import io.rmrscope.report.Distribution;
import io.rmrscope.report.LockReport;
import io.rmrscope.report.LockReport.Contention;
import io.rmrscope.report.Units;

/** Phrases that several rules use. */
final class Figures {
  private Figures() {}

  /** The time waited, and as much of its distribution as is known. */
  static String waits(LockReport lock, Contention waited) {
    String total =
        "Threads waited %s%s in all, in %s"
            .formatted(
                waited.estimated() ? "an estimated " : "",
                Units.nanos(waited.waitedNanos()),
                Units.counted(waited.waits(), "wait"));
    long longest = Math.max(lock.stalls().maxNanos(), waited.longestOpenNanos());
    // Without a stall, the histogram's longest may be of a thread that only lost its CPU.
    total += lock.stalls().count() == 0 ? "." : ", the longest " + Units.nanos(longest) + ".";
    Distribution waits = Distribution.waits(lock);
    if (!waits.knows(99)) {
      return total;
    }
    return "%s 99%% of %s waited no longer than %s."
        .formatted(
            total, lock.seesOnlyContended() ? "those" : "acquisitions", Units.nanos(waits.at(99)));
  }

  /** For a share that is sampled, where more digits would be noise. */
  static String wholePercent(double share) {
    return share < 0.005 ? "<1%" : Math.round(share * 100) + "%";
  }

  /** Why an estimate of the time waited is one. */
  static String whyEstimated(LockReport lock) {
    if (lock.kind() == LockReport.Kind.MONITOR) {
      return lock.blame() == null
          ? "The time waited is an estimate: it lacks short waits and those that have not ended."
          : "A monitor's figures are estimates, from samples of the blocked threads.";
    }
    return lock.contention() == null
        ? "These figures are estimates, which an earlier rmrscope scaled up from an uneven sample."
            + " They can be wrong a thousandfold, so record again before you act on them."
        : "The time waited is an estimate from the traced acquisitions, and can be far out.";
  }
}
