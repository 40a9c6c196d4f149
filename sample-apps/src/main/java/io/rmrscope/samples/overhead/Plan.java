package io.rmrscope.samples.overhead;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.Stream;

/**
 * How much to measure, and in what order.
 *
 * @param fixedRounds 0 for each row's own default
 * @param length a factor on every duration and amount of work
 */
record Plan(Tools tools, int fixedRounds, double length, boolean profilers) {
  /** Takes one or more measurements from one JVM. */
  interface Measurement {
    double[] take(Trial trial) throws Exception;
  }

  int rounds(int byDefault) {
    return fixedRounds == 0 ? byDefault : fixedRounds;
  }

  long scaled(long amount) {
    return Math.max(1, Math.round(amount * length));
  }

  List<Arm> arms(Arm... arms) {
    return Stream.of(arms)
        .filter(arm -> profilers || !arm.isProfiler())
        .filter(arm -> tools.hasBaseline() || !arm.isBaseline())
        .toList();
  }

  /** Runs every arm once a round, in a fresh JVM each time. */
  Samples paired(int defaultRounds, List<Arm> arms, Measurement measurement) throws Exception {
    Samples samples = new Samples();
    for (int round = 0; round < rounds(defaultRounds); round++) {
      for (Arm arm : inTurn(arms, round)) {
        Trial trial = tools.prepare(arm);
        samples.add(arm, measurement.take(trial));
        trial.verify();
      }
    }
    return samples;
  }

  /** Reverses every other round and rotates every second, so that drift favours no arm. */
  static <T> List<T> inTurn(List<T> arms, int round) {
    List<T> order = new ArrayList<>(arms);
    Collections.rotate(order, round / 2);
    if (round % 2 == 1) {
      Collections.reverse(order);
    }
    return order;
  }
}
