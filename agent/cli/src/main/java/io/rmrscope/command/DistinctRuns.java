package io.rmrscope.command;

import io.rmrscope.report.Report;
import io.rmrscope.report.SameRun;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Supplier;

/** Picks one report of each run, the latest, and keeps none of them in memory. */
final class DistinctRuns {
  /** A report that can be read again. */
  record Source(String name, Supplier<Report> reader) {}

  private record Kept(Source source, Report.Run run) {}

  private final List<Kept> kept = new ArrayList<>();
  private final Consumer<String> notices;
  private boolean replaced;

  DistinctRuns(Consumer<String> notices) {
    this.notices = notices;
  }

  /** Whether the report, which {@code source} gave, is the first of its run. */
  boolean add(Source source, Report report) {
    for (int i = 0; i < kept.size(); i++) {
      Kept other = kept.get(i);
      if (SameRun.mayBe(other.run, report.run())
          && SameRun.test(other.source.reader.get(), report)) {
        boolean later = report.run().durationMillis() > other.run.durationMillis();
        if (later) {
          kept.set(i, new Kept(source, report.run()));
          replaced = true;
        }
        notices.accept(
            "Left out %s: it is the same run as %s, and a run counts once."
                .formatted((later ? other.source : source).name, kept.get(i).source.name));
        return false;
      }
    }
    kept.add(new Kept(source, report.run()));
    return true;
  }

  /** Whether the first report of some run turned out not to be its latest. */
  boolean replaced() {
    return replaced;
  }

  List<Source> sources() {
    return kept.stream().map(Kept::source).toList();
  }
}
