package io.rmrscope.topology;

import io.rmrscope.config.CpuLists;
import io.rmrscope.topology.Grouping.Group;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What the {@code nodes} option comes to on this machine: the node of each CPU. */
public final class NodeMap {
  private final String kind;
  private final List<Group> nodes;
  private final @Nullable String note;

  private NodeMap(String kind, List<Group> nodes, @Nullable String note) {
    this.kind = kind;
    this.nodes = nodes;
    this.note = note;
  }

  /** The nodes for a value of {@code Options.nodes()}, among the CPUs this process may use. */
  public static NodeMap choose(String nodesOption) {
    return nodesOption.equals("thread")
        ? new NodeMap("thread", List.of(), null)
        : choose(nodesOption, Topology.ofThisProcess());
  }

  /** The nodes for a value of {@code Options.nodes()}, on any machine. */
  public static NodeMap choose(String nodesOption, Topology topology) {
    if (nodesOption.equals("thread")) {
      return new NodeMap("thread", List.of(), null);
    } else if (topology.usableCpus().isEmpty()) {
      return threadsBecause("the system describes no CPU topology");
    }
    return switch (nodesOption) {
      case "auto" -> auto(topology);
      case "numa" -> asked("numa", topology.numa());
      case "cache" -> asked("cache", topology.caches());
      default -> manual(nodesOption, topology);
    };
  }

  /** Each thread its own node, as the stated fallback from something better. */
  public static NodeMap threadsBecause(String reason) {
    return new NodeMap("thread", List.of(), reason + ", so each thread is its own node");
  }

  private static NodeMap auto(Topology topology) {
    Grouping numa = topology.numa();
    if (numa.groups().size() >= 2) {
      return new NodeMap("numa", numa.groups(), numa.fault());
    }
    Grouping caches = topology.caches();
    String faults = numa.fault();
    if (caches.fault() != null) {
      faults = faults == null ? caches.fault() : faults + "; " + caches.fault();
    }
    if (caches.groups().size() >= 2) {
      String note = numa.fault() == null ? faults : faults + ", so the nodes are caches";
      return new NodeMap("cache", caches.groups(), note);
    }
    return faults == null ? new NodeMap("thread", List.of(), null) : threadsBecause(faults);
  }

  private static NodeMap asked(String kind, Grouping grouping) {
    if (!grouping.isUsable()) {
      return threadsBecause(String.valueOf(grouping.fault()));
    }
    String alone = "this process runs on one node only, so every reference is local";
    return new NodeMap(
        kind, grouping.groups(), grouping.groups().size() == 1 ? alone : grouping.fault());
  }

  private static NodeMap manual(String lists, Topology topology) {
    List<Group> nodes = new ArrayList<>();
    BitSet listed = new BitSet();
    for (BitSet cpus : CpuLists.parseNodes(lists)) {
      nodes.add(new Group(nodes.size(), cpus));
      listed.or(cpus);
    }
    String strays = topology.outside(listed);
    if (!listed.intersects(topology.usableCpus())) {
      return threadsBecause("this process runs on CPUs " + strays + ", and nodes lists none");
    }
    String note = "this process can also run on CPUs " + strays + ", which nodes does not list";
    return new NodeMap("manual", nodes, strays.isEmpty() ? null : note);
  }

  /** {@code thread}, {@code numa}, {@code cache} or {@code manual}. */
  public String kind() {
    return kind;
  }

  /** How many nodes there are, or 0 where each thread is one. */
  public int count() {
    return nodes.size();
  }

  /** What the user should know: a fallback and its reason, or CPUs that are in no node. */
  public @Nullable String note() {
    return note;
  }

  /**
   * A new array of each CPU's node, from 0 to {@code count() - 1}, or -1 for a CPU in no node. It
   * ends at the last CPU that has a node, so a CPU past its end is in none either. It has a node's
   * CPUs that the process cannot use yet, since {@code taskset} or a container's limits may change.
   */
  public int[] nodeOfCpu() {
    int length = 0;
    for (Group node : nodes) {
      length = Math.max(length, node.allCpus().length());
    }
    int[] nodeOfCpu = new int[length];
    Arrays.fill(nodeOfCpu, -1);
    for (int index = 0; index < nodes.size(); index++) {
      assign(nodeOfCpu, nodes.get(index).allCpus(), index);
    }
    // Only the usable CPUs are known to be listed once, so they have the last word.
    for (int index = 0; index < nodes.size(); index++) {
      assign(nodeOfCpu, nodes.get(index).cpus(), index);
    }
    return nodeOfCpu;
  }

  private static void assign(int[] nodeOfCpu, BitSet cpus, int node) {
    for (int cpu = cpus.nextSetBit(0); cpu >= 0; cpu = cpus.nextSetBit(cpu + 1)) {
      nodeOfCpu[cpu] = node;
    }
  }

  /** {@code node 33} or {@code cache 1}, and {@code unlisted} for an index that is no node's. */
  public String label(int index) {
    if (index < 0 || index >= nodes.size()) {
      return "unlisted";
    }
    return (kind.equals("cache") ? "cache " : "node ") + nodes.get(index).id();
  }
}
