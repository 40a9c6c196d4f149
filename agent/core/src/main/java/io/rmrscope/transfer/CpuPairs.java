package io.rmrscope.transfer;

import io.rmrscope.report.Distance;
import io.rmrscope.topology.Grouping;
import io.rmrscope.topology.NodeMap;
import io.rmrscope.topology.Topology;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** The pairs of CPUs that a process can run on, and how far apart each pair is. */
public final class CpuPairs {
  /** Two CPUs, by the system's numbers. */
  public record Pair(int first, int second) {}

  /** The mean cost of a transfer within one of a run's nodes, and from one to another. */
  public record Prices(double nearNanos, double farNanos) {}

  private final Topology topology;
  private final int[] cpus;
  private final int[] cacheOf;
  private final int[] numaOf;

  /** Where the system describes no CPU, there are taken to be {@code processors} on one cache. */
  public CpuPairs(Topology topology, int processors) {
    this.topology = topology;
    BitSet usable = topology.usableCpus();
    cpus = (usable.isEmpty() ? IntStream.range(0, processors) : usable.stream()).toArray();
    cacheOf = groupOfEach(topology.caches());
    numaOf = groupOfEach(topology.numa());
  }

  public int cpuCount() {
    return cpus.length;
  }

  /** One pair at each distance that there is, on two cores unless there is only one. */
  public Map<Distance, Pair> examples() {
    Map<Distance, Pair> examples = new EnumMap<>(Distance.class);
    List<Pair> onOneCore = new ArrayList<>();
    for (int i = 0; i < cpus.length; i++) {
      for (int j = i + 1; j < cpus.length; j++) {
        if (!examples.containsKey(distance(i, j))) {
          Pair pair = new Pair(cpus[i], cpus[j]);
          if (topology.sameCore(cpus[i]).get(cpus[j])) {
            onOneCore.add(pair);
          } else {
            examples.put(distance(i, j), pair);
          }
        }
      }
    }
    onOneCore.forEach(pair -> examples.putIfAbsent(Distance.CORE, pair));
    return examples;
  }

  /** Averages {@code nanos} over all pairs, each of which is taken to be as likely as the next. */
  public Prices prices(Map<Distance, Double> nanos, NodeMap nodes) {
    int[] nodeOfCpu = nodes.nodeOfCpu();
    double[] sums = new double[2];
    int[] counts = new int[2];
    for (int i = 0; i < cpus.length; i++) {
      for (int j = i + 1; j < cpus.length; j++) {
        int far = nodeOf(cpus[i], nodeOfCpu) == nodeOf(cpus[j], nodeOfCpu) ? 0 : 1;
        sums[far] += nanos.getOrDefault(distance(i, j), 0.0);
        counts[far]++;
      }
    }
    return new Prices(sums[0] / Math.max(1, counts[0]), sums[1] / Math.max(1, counts[1]));
  }

  private Distance distance(int i, int j) {
    if (numaOf[i] != numaOf[j]) {
      return Distance.NODE;
    }
    return cacheOf[i] != cacheOf[j] ? Distance.CACHE : Distance.CORE;
  }

  private static int nodeOf(int cpu, int[] nodeOfCpu) {
    return cpu < nodeOfCpu.length ? nodeOfCpu[cpu] : -1;
  }

  private int[] groupOfEach(Grouping grouping) {
    int[] groups = new int[cpus.length];
    for (Grouping.Group group : grouping.groups()) {
      for (int i = 0; i < cpus.length; i++) {
        groups[i] = group.cpus().get(cpus[i]) ? group.id() + 1 : groups[i];
      }
    }
    return groups;
  }
}
