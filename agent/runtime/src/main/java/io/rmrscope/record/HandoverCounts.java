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
  private static final int MAX_PAIRS = 256;
  private static final String OTHER = "(other)";

  private final LongCounts byPair = new LongCounts(MAX_PAIRS);

  /** Each pair's two nodes in turn. */
  private final List<Node> pairs = new ArrayList<>();

  private long local;
  private long remote;

  void add(Node from, Node to) {
    local += from == to ? 1 : 0;
    remote += from == to ? 0 : 1;
    addPair(from, to, 1);
  }

  void addAll(HandoverCounts other) {
    local += other.local;
    remote += other.remote;
    for (int i = 0; i < other.pairs.size(); i += 2) {
      addPair(other.pairs.get(i), other.pairs.get(i + 1), other.countOf(i));
    }
  }

  void clear() {
    byPair.clear();
    pairs.clear();
    local = remote = 0;
  }

  Handovers toReport() {
    // Threads can share a name.
    Map<List<String>, Long> byLabels = new HashMap<>();
    long unlisted = local + remote;
    for (int i = 0; i < pairs.size(); i += 2) {
      byLabels.merge(List.of(pairs.get(i).label, pairs.get(i + 1).label), countOf(i), Long::sum);
      unlisted -= countOf(i);
    }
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
    if (byPair.add(key(from, to), count) == count) {
      pairs.add(from);
      pairs.add(to);
    }
  }

  private long countOf(int pairIndex) {
    return byPair.get(key(pairs.get(pairIndex), pairs.get(pairIndex + 1)));
  }

  private static long key(Node from, Node to) {
    return (long) from.id << 32 | Integer.toUnsignedLong(to.id);
  }
}
