package io.rmrscope.record;

import io.rmrscope.report.Distance;
import java.util.EnumMap;
import java.util.Map;

/**
 * The mean of a few measurements of what a transfer costs, some seconds apart. One would not do: a
 * virtual machine's CPUs move about its host, and for a moment two can even share a core.
 */
final class CostReadings {
  private static final int WANTED = 5;
  private static final long APART_NANOS = 5_000_000_000L;

  /** After a failure the next few reports try again, and then ever fewer. */
  private static final int EAGER_TRIES = 4;

  private final Map<Distance, Double> sums = new EnumMap<>(Distance.class);
  private int count;
  private long lastAt;
  private long asked;

  /** Whether the report that is being made should measure. Ask once for each. */
  boolean wantsOne(long now) {
    if (count == WANTED || (count > 0 && now - lastAt < APART_NANOS)) {
      return false;
    }
    return ++asked <= EAGER_TRIES || Long.bitCount(asked) == 1;
  }

  /** Takes a measurement that has every distance of the machine. */
  void add(Map<Distance, Double> nanos, long now) {
    nanos.forEach((distance, cost) -> sums.merge(distance, cost, Double::sum));
    count++;
    lastAt = now;
    asked = 0;
  }

  Map<Distance, Double> means() {
    Map<Distance, Double> means = new EnumMap<>(Distance.class);
    sums.forEach((distance, sum) -> means.put(distance, Math.rint(10 * sum / count) / 10));
    return means;
  }
}
