package io.rmrscope.report;

import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Adds up the blame that several reports give one entry. */
final class BlameMerge {
  private final Map<Where, Share> holders = new LinkedHashMap<>();
  private final Map<Where, Share> waiters = new LinkedHashMap<>();
  private final Map<String, Long> instances = new LinkedHashMap<>();
  private long instanceCount;
  private long signalledNanos;
  private long holderStacks;
  private boolean known;

  private record Where(Share.Kind kind, List<String> stack) {}

  /** The time waited in a report that has no blame is down to no one known. */
  void add(@Nullable Blame blame, long waitedNanos) {
    if (blame == null) {
      List<Share> unknown =
          waitedNanos == 0 ? List.of() : List.of(Share.of(Share.Kind.UNKNOWN, waitedNanos));
      add(holders, unknown);
      add(waiters, unknown);
      return;
    }
    known = true;
    add(holders, blame.holders());
    add(waiters, blame.waiters());
    blame.instances().forEach(i -> instances.merge(i.label(), i.waitedNanos(), Math::addExact));
    // Runs of one program make the same instances, and their labels have just been added up.
    instanceCount = Math.max(instanceCount, blame.instanceCount());
    signalledNanos = Math.addExact(signalledNanos, blame.signalledNanos());
    holderStacks = Math.addExact(holderStacks, blame.holderStacks());
  }

  private static void add(Map<Where, Share> totals, List<Share> shares) {
    for (Share share : shares) {
      totals.merge(
          new Where(share.kind(), share.stack()),
          share,
          (a, b) -> a.withNanos(Math.addExact(a.nanos(), b.nanos())));
    }
  }

  /** Null if no report had any. */
  @Nullable Blame result() {
    if (!known) {
      return null;
    }
    return new Blame(
        largestFirst(holders),
        largestFirst(waiters),
        instances.entrySet().stream()
            .map(instance -> new Blame.Instance(instance.getValue(), instance.getKey()))
            .sorted(Comparator.comparingLong(Blame.Instance::waitedNanos).reversed())
            .toList(),
        instanceCount,
        signalledNanos,
        holderStacks);
  }

  private static List<Share> largestFirst(Map<Where, Share> totals) {
    return totals.values().stream()
        .sorted(Comparator.comparingLong(Share::nanos).reversed())
        .toList();
  }
}
