package io.rmrscope.compare;

import io.rmrscope.report.Aliases;
import io.rmrscope.report.Report;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** The runs of one arm. Two reports of the same run are one run: the later one is kept. */
public record Side(String label, List<Report> runs) {
  public Side {
    List<Report> distinct = new ArrayList<>();
    for (Report report : runs) {
      Report kept = distinct.stream().filter(r -> sameRun(r, report)).findFirst().orElse(null);
      if (kept == null) {
        distinct.add(report);
      } else if (report.run().durationMillis() > kept.run().durationMillis()) {
        distinct.set(distinct.indexOf(kept), report);
      }
    }
    runs = List.copyOf(distinct);
  }

  /** Names the side after its runs' {@code arm} where they agree on one, else after its source. */
  static Side from(String source, List<Report> runs) {
    List<String> arms =
        runs.stream().map(run -> Objects.requireNonNullElse(run.arm(), source)).distinct().toList();
    return new Side(arms.size() == 1 ? arms.get(0) : source, runs);
  }

  Side renamed(Aliases aliases) {
    return new Side(label, runs.stream().map(aliases::rename).toList());
  }

  /** A merged report has a start but no process. */
  static boolean isMerged(Report report) {
    return report.run().pid() == 0 && report.run().startMillis() != 0;
  }

  static boolean sameRun(Report x, Report y) {
    return x.run().startMillis() != 0
        && x.run().pid() != 0
        && x.run().startMillis() == y.run().startMillis()
        && x.run().pid() == y.run().pid();
  }

  /** For each lock, what each run that used it recorded. */
  Map<LockId, List<LockRun>> locks() {
    Map<LockId, List<LockRun>> locks = new LinkedHashMap<>();
    for (Report run : runs) {
      LockRun.allOf(run)
          .forEach((id, lock) -> locks.computeIfAbsent(id, unused -> new ArrayList<>()).add(lock));
    }
    return locks;
  }
}
