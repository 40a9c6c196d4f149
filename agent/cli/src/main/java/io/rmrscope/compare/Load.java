package io.rmrscope.compare;

import io.rmrscope.report.LockReport.Slice;
import io.rmrscope.report.Report;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;

/**
 * When a run was under load, by the slices of all of its locks. A server that takes a lock once at
 * boot, or on its way out, was not busy all the while between.
 */
final class Load {
  private final List<Slice> slices;
  private final Map<Optional<Duration>, Optional<Window>> steady = new HashMap<>();
  private final double millis;

  /** A merged report's slices are not one run's, so it has none. */
  Load(Report run) {
    List<Slice> all =
        Side.isMerged(run)
            ? List.of()
            : run.locks().stream()
                .flatMap(lock -> lock.slices().stream())
                .filter(slice -> slice.durationMillis() > 0)
                .toList();
    slices = Window.busy(all, List.<ToLongFunction<Slice>>of(Slice::acquisitions, Window::waited));
    millis = Window.whole(slices).millis();
  }

  /** How long it lasted, or 0 where that is unknown. */
  double millis() {
    return millis;
  }

  /** Without the warm-up, or null where too few slices are left. */
  @Nullable Window steady(@Nullable Duration warmUp) {
    return steady
        .computeIfAbsent(
            Optional.ofNullable(warmUp),
            unused -> Optional.ofNullable(Window.settled(slices, warmUp)))
        .orElse(null);
  }
}
