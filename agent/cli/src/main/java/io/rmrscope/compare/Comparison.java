package io.rmrscope.compare;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Side B against side A.
 *
 * @param tests how many intervals hold together at the stated confidence
 * @param load the load tool's own figures, where the sides have them
 * @param locks those on both sides, the busiest first
 * @param onlyA these have their time waited and no other metric, as do {@code onlyB}
 * @param notes what limits the comparison
 */
public record Comparison(
    Side a,
    Side b,
    Rules rules,
    int tests,
    List<Change> load,
    List<Lock> locks,
    List<Lock> onlyA,
    List<Lock> onlyB,
    List<String> notes) {

  /**
   * One lock.
   *
   * @param kindA its algorithm or type on side A, and empty if that side does not have it
   * @param swapped whether the sides ran different algorithms
   * @param warmUpDropped false where some run had too few slices, so that all were taken whole
   * @param quiet whether no run on either side acquired it often enough for a test
   * @param suspect the holder whose blame grew most
   */
  public record Lock(
      LockId id,
      String kindA,
      String kindB,
      boolean swapped,
      boolean warmUpDropped,
      boolean quiet,
      List<Change> changes,
      @Nullable Suspect suspect) {

    Optional<Change> change(Metric metric) {
      return changes.stream().filter(change -> change.metric() == metric).findFirst();
    }

    /** How much more time is waited for it in B, in nanoseconds a second. */
    double rise() {
      return change(Metric.WAITED).map(c -> c.b() - c.a()).filter(Double::isFinite).orElse(0.0);
    }
  }

  String mode() {
    return a.runs().get(0).mode();
  }

  String nodes() {
    return a.runs().get(0).nodes().kind();
  }

  /** With those that only one side has. */
  List<Lock> allLocks() {
    return Stream.of(locks, onlyA, onlyB).flatMap(List::stream).toList();
  }

  long count(Verdict verdict) {
    return Stream.concat(load.stream(), locks.stream().flatMap(lock -> lock.changes().stream()))
        .filter(change -> change.verdict() == verdict)
        .count();
  }
}
