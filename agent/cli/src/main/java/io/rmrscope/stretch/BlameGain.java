package io.rmrscope.stretch;

import io.rmrscope.report.Blame;
import io.rmrscope.report.Share;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The blame that an entry gained between two reports. */
final class BlameGain {
  private record Place(Share.Kind kind, List<String> stack, List<String> via) {
    static Place of(Share share) {
      return new Place(share.kind(), share.stack(), share.via());
    }
  }

  private BlameGain() {}

  /** The shares of the result add up to {@code waitedNanos}, the time waited in between. */
  static @Nullable Blame between(@Nullable Blame then, @Nullable Blame now, long waitedNanos) {
    if (now == null || then == null) {
      return now;
    }
    Map<String, Long> earlier = new HashMap<>();
    then.instances().forEach(each -> earlier.merge(each.label(), each.waitedNanos(), Long::sum));
    List<Blame.Instance> instances = new ArrayList<>();
    for (Blame.Instance each : now.instances()) {
      // One that is new to the list brings its earlier waiting with it.
      long gain = Math.min(waitedNanos, unspent(earlier, each.label(), each.waitedNanos()));
      if (gain > 0) {
        instances.add(new Blame.Instance(gain, each.label()));
      }
    }
    instances.sort(Comparator.comparingLong(Blame.Instance::waitedNanos).reversed());
    return new Blame(
        between(then.holders(), now.holders(), waitedNanos),
        between(then.waiters(), now.waiters(), waitedNanos),
        List.copyOf(instances),
        now.instanceCount(),
        Math.max(0, now.signalledNanos() - then.signalledNanos()),
        Math.max(0, now.holderStacks() - then.holderStacks()));
  }

  /** Shares are samples scaled to a total, so some shrink, and the others' gains can exceed it. */
  private static List<Share> between(List<Share> then, List<Share> now, long waitedNanos) {
    Map<Place, Long> earlier = new HashMap<>();
    then.forEach(share -> earlier.merge(Place.of(share), share.nanos(), Long::sum));
    List<Share> gains = new ArrayList<>();
    now.forEach(s -> gains.add(s.withNanos(unspent(earlier, Place.of(s), s.nanos()))));
    double total = gains.stream().mapToDouble(Share::nanos).sum();
    return gains.stream()
        .map(
            share ->
                share.withNanos(Math.round((double) share.nanos() / total * (double) waitedNanos)))
        .filter(share -> share.nanos() > 0)
        .sorted(Comparator.comparingLong(Share::nanos).reversed())
        .toList();
  }

  /** What is left of {@code nanos} once it has made up for the key's earlier time. */
  private static <K> long unspent(Map<K, Long> earlier, K key, long nanos) {
    long before = earlier.getOrDefault(key, 0L);
    earlier.put(key, Math.max(0, before - nanos));
    return Math.max(0, nanos - before);
  }
}
