package io.rmrscope.compare;

import java.util.Comparator;
import java.util.List;
import org.apache.commons.math3.stat.StatUtils;
import org.jspecify.annotations.Nullable;

/** Pairs runs that were made in rounds, as their start times show. What slows a round cancels. */
final class Pairing {
  private Pairing() {}

  /**
   * The variance of the mean of the rounds' changes, or null unless each round has one run of each
   * side.
   */
  static @Nullable Variance varianceOfChange(
      Metric metric, List<Observation> a, List<Observation> b) {
    int rounds = a.size();
    if (rounds < Rules.MIN_RUNS || b.size() != rounds) {
      return null;
    }
    List<Observation> before = inOrder(a);
    List<Observation> after = inOrder(b);
    double[] changes = new double[rounds];
    long previous = Long.MIN_VALUE;
    for (int round = 0; round < rounds; round++) {
      Observation x = before.get(round);
      Observation y = after.get(round);
      // A run that is on both sides would cancel its own noise.
      if (x.equals(y) || Math.min(x.start(), y.start()) <= previous) {
        return null;
      }
      previous = Math.max(x.start(), y.start());
      changes[round] = metric.toScale(y.value()) - metric.toScale(x.value());
    }
    return new Variance(StatUtils.variance(changes), rounds - 1).over(rounds);
  }

  private static List<Observation> inOrder(List<Observation> runs) {
    return runs.stream().sorted(Comparator.comparingLong(Observation::start)).toList();
  }
}
