package io.rmrscope.compare;

import java.util.Arrays;
import java.util.List;

/** One side's throughput in each of its runs, for ranking several sides by the usual test. */
public final class Speed {
  private final List<Observation> runs;

  private Speed(List<Observation> runs) {
    this.runs = runs;
  }

  /** The acquisitions per second of one lock, on each side. */
  public static List<Speed> of(List<Side> sides, LockId lock, Rules rules) {
    List<List<LockRun>> used =
        sides.stream().map(side -> side.locks().getOrDefault(lock, List.of())).toList();
    Basis basis = Basis.of(used.stream().flatMap(List::stream).toList(), Metric.THROUGHPUT, rules);
    return used.stream()
        .map(runs -> new Speed(Observation.allOf(runs, Metric.THROUGHPUT, rules, basis)))
        .toList();
  }

  /** A figure for each round, where higher is faster and NaN is none. */
  public static Speed of(double... figures) {
    return new Speed(
        Observation.ofRounds(Metric.THROUGHPUT, Arrays.stream(figures).boxed().toList()));
  }

  /** The geometric mean of the runs, or NaN. */
  public double mean() {
    return Estimate.value(Metric.THROUGHPUT, runs);
  }

  /**
   * Whether the runs show this side to be the faster.
   *
   * @param tests how many tests share the permitted error
   */
  public boolean beats(Speed other, Rules rules, int tests) {
    Trial trial = RunEvidence.trial(Metric.THROUGHPUT, other.runs, runs);
    return trial.decide(rules, tests).verdict() == Verdict.BETTER;
  }
}
