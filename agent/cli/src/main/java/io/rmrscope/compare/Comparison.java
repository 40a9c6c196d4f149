package io.rmrscope.compare;

import java.util.List;

/**
 * Side B against side A.
 *
 * @param tests how many intervals hold together at the stated confidence
 * @param locks those on both sides, the busiest first
 * @param notes what limits the comparison
 */
public record Comparison(
    Side a,
    Side b,
    Rules rules,
    int tests,
    List<Lock> locks,
    List<LockId> onlyA,
    List<LockId> onlyB,
    List<String> notes) {

  /**
   * One lock on both sides.
   *
   * @param kindA its algorithm or type on side A
   * @param warmUpDropped false where some run had too few slices, so that all were taken whole
   * @param quiet whether no run on either side acquired it often enough for a test
   */
  public record Lock(
      LockId id,
      String kindA,
      String kindB,
      boolean warmUpDropped,
      boolean quiet,
      List<Change> changes) {}

  String mode() {
    return a.runs().get(0).mode();
  }

  String nodes() {
    return a.runs().get(0).nodes().kind();
  }

  long count(Verdict verdict) {
    return locks.stream()
        .flatMap(lock -> lock.changes().stream())
        .filter(change -> change.verdict() == verdict)
        .count();
  }
}
