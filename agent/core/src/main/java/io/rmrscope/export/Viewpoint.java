package io.rmrscope.export;

import io.rmrscope.report.Blame;
import io.rmrscope.report.LockReport;
import io.rmrscope.report.Report;
import io.rmrscope.report.Share;
import io.rmrscope.report.TimeWaited;
import java.util.ArrayList;
import java.util.List;

/** The two sides from which a report's time waited can be seen as a profile. */
public enum Viewpoint {
  HOLDERS,
  WAITERS;

  /**
   * @param frames innermost first. A share without code has one that says so, in parentheses
   */
  record Sample(String lock, List<String> frames, long nanos) {}

  /** They add up to the report's time waited. */
  List<Sample> of(Report report) {
    List<Sample> samples = new ArrayList<>();
    for (LockReport lock : report.locks()) {
      for (Share share : shares(report, lock)) {
        if (share.nanos() > 0) {
          samples.add(new Sample(title(lock.key()), frames(share), share.nanos()));
        }
      }
    }
    return samples;
  }

  private List<Share> shares(Report report, LockReport lock) {
    Blame blame = lock.blame();
    if (blame == null) {
      return List.of(Share.of(Share.Kind.UNKNOWN, TimeWaited.of(report, lock).waitedNanos()));
    }
    return this == HOLDERS ? blame.holders() : blame.waiters();
  }

  private static List<String> frames(Share share) {
    if (share.kind() != Share.Kind.CODE) {
      return List.of("(" + share.kind().label() + ")");
    }
    return share.stack().isEmpty() ? List.of("(unknown)") : share.stack();
  }

  private static String title(LockReport.Key key) {
    return key.name()
        + (key.algorithm() == null ? "" : " [" + key.algorithm() + "]")
        + (key.shared() ? " (shared)" : "");
  }
}
