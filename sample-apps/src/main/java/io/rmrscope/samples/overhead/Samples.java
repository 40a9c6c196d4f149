package io.rmrscope.samples.overhead;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;

/** Each arm's measurements, round by round. A round may measure several things, by column. */
final class Samples {
  private final Map<Arm, List<double[]>> rounds = new EnumMap<>(Arm.class);

  void add(Arm arm, double... columns) {
    rounds.computeIfAbsent(arm, unused -> new ArrayList<>()).add(columns);
  }

  void addAll(Samples other) {
    other.rounds.forEach((arm, all) -> all.forEach(columns -> add(arm, columns)));
  }

  /** Adds one round, with the mean of each arm's first column. */
  void addMeans(Samples other) {
    other.rounds.forEach(
        (arm, all) -> add(arm, all.stream().mapToDouble(row -> row[0]).average().orElseThrow()));
  }

  boolean has(Arm arm) {
    return rounds.containsKey(arm);
  }

  Series of(Arm arm) {
    return of(arm, 0);
  }

  Series of(Arm arm, int column) {
    return new Series(rounds.getOrDefault(arm, List.of()).stream().map(r -> r[column]).toList());
  }

  /** The arms that were measured, but for the baseline. */
  List<Arm> tools() {
    return rounds.keySet().stream().filter(arm -> arm != Arm.NONE).toList();
  }
}
