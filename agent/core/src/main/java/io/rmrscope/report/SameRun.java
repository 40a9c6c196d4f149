package io.rmrscope.report;

import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Tells two reports of one run, which overlap since each counts from the start, from two runs. */
public final class SameRun {
  private SameRun() {}

  /** Whether they agree in process and start, which two runs seldom do. */
  public static boolean mayBe(Report.Run x, Report.Run y) {
    return x.pid() == y.pid() && x.startMillis() == y.startMillis();
  }

  /**
   * Whether one is a copy of the other, or the same run later. Containers share a pid and can start
   * in the same millisecond, so the counts have to fit too.
   */
  public static boolean test(Report x, Report y) {
    if (!mayBe(x.run(), y.run()) || !Objects.equals(x.arm(), y.arm())) {
      return false;
    } else if (x.run().durationMillis() > y.run().durationMillis()) {
      return test(y, x);
    }
    Map<LockReport.Key, LockReport> later = new HashMap<>();
    y.locks().forEach(lock -> later.put(lock.key(), lock));
    if (x.run().durationMillis() == y.run().durationMillis()) {
      return x.mode().equals(y.mode())
          && x.nodes().kind().equals(y.nodes().kind())
          && x.locks().size() == y.locks().size()
          && x.locks().stream().allMatch(lock -> isCopy(lock, later.get(lock.key())));
    }
    return x.run().pid() != 0
        && x.run().startMillis() != 0
        && x.locks().stream().allMatch(lock -> grew(lock, later.getOrDefault(lock.key(), lock)));
  }

  private static boolean isCopy(LockReport lock, @Nullable LockReport other) {
    return other != null
        && lock.counts().equals(other.counts())
        && lock.waitNanos().equals(other.waitNanos())
        && Objects.equals(lock.holdNanos(), other.holdNanos())
        && Objects.equals(lock.rmr(), other.rmr());
  }

  private static boolean grew(LockReport then, LockReport now) {
    return then.counts().traced() <= now.counts().traced()
        && (then.contention() == null
            || now.contention() == null
            || then.contention().waitedNanos() <= now.contention().waitedNanos());
  }
}
