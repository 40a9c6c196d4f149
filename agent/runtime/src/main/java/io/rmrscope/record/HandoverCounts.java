package io.rmrscope.record;

import io.rmrscope.probe.Node;
import io.rmrscope.report.LockReport.Handovers;
import io.rmrscope.report.LockReport.Traffic;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** How often a lock passed between each pair of nodes. Not thread-safe. */
final class HandoverCounts {
  private static final int MAX_NODES = 64;
  private static final int MAX_PAIRS = 256;
  private static final String OTHER = "(other)";

  /** A pair's key is made of its two places in this list. */
  private final List<Node> nodes = new ArrayList<>(0);

  /** The pairs are in one of the two: hashed while they are added to, and packed to be kept. */
  private HashedCounts hashed = new HashedCounts();

  private PackedCounts packed = PackedCounts.EMPTY;
  private long local;
  private long remote;

  void add(Node from, Node to, long count) {
    local += from == to ? count : 0;
    remote += from == to ? 0 : count;
    addPair(from, to, count);
  }

  /** Takes a batch's counts into an entry's. */
  void addAll(HandoverCounts batch) {
    if (batch.local + batch.remote == 0) {
      return;
    }
    local += batch.local;
    remote += batch.remote;
    packed.forEach(hashed::add);
    PackedCounts.of(batch.hashed)
        .forEach((key, count) -> addPair(batch.from(key), batch.to(key), count));
    packed = PackedCounts.of(hashed);
    hashed = new HashedCounts();
  }

  Handovers toReport() {
    // Threads can share a name.
    Map<List<String>, Long> byLabels = new HashMap<>();
    packed.forEach(
        (key, count) -> byLabels.merge(List.of(from(key).label, to(key).label), count, Long::sum));
    long unlisted = local + remote - byLabels.values().stream().mapToLong(Long::longValue).sum();
    if (unlisted > 0) {
      byLabels.merge(List.of(OTHER, OTHER), unlisted, Long::sum);
    }
    List<Traffic> traffic = new ArrayList<>();
    byLabels.forEach(
        (labels, count) -> traffic.add(new Traffic(labels.get(0), labels.get(1), count)));
    traffic.sort(Comparator.comparing(Traffic::from).thenComparing(Traffic::to));
    return new Handovers(local, remote, List.copyOf(traffic));
  }

  private void addPair(Node from, Node to, long count) {
    int first = indexOf(from);
    int second = indexOf(to);
    if (first >= 0 && second >= 0) {
      hashed.addIfRoom(first * MAX_NODES + second, count, MAX_PAIRS);
    }
  }

  /** Negative if there is no room for another node. */
  private int indexOf(Node node) {
    int index = nodes.indexOf(node);
    if (index < 0 && nodes.size() < MAX_NODES) {
      nodes.add(node);
      return nodes.size() - 1;
    }
    return index;
  }

  private Node from(int key) {
    return nodes.get(key / MAX_NODES);
  }

  private Node to(int key) {
    return nodes.get(key % MAX_NODES);
  }
}
