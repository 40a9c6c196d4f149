package io.rmrscope.watch;

import io.rmrscope.record.SiteRecorder;
import io.rmrscope.report.Hang;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** A {@link Hang} whose locks are yet to be given their names. It keeps no thread alive. */
record FoundHang(
    Hang.Kind kind, List<SiteRecorder> locks, long nanos, int waitingThreads, List<Party> threads) {

  record Party(
      String name,
      List<SiteRecorder> holds,
      @Nullable SiteRecorder waitsFor,
      Thread.State state,
      boolean virtual,
      List<String> stack) {}

  Hang toReport(Function<SiteRecorder, String> names) {
    return new Hang(
        kind,
        locks.stream().map(names).distinct().toList(),
        nanos,
        waitingThreads,
        threads.stream()
            .map(
                party ->
                    new Hang.HungThread(
                        party.name,
                        party.holds.stream().map(names).distinct().toList(),
                        party.waitsFor == null ? null : names.apply(party.waitsFor),
                        party.state.name(),
                        party.virtual,
                        party.stack))
            .toList());
  }
}
