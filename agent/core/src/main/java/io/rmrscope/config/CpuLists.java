package io.rmrscope.config;

import io.rmrscope.text.Printable;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;

/** Sets of CPUs as Linux and the {@code nodes} option write them: {@code 0-3,8}. */
public final class CpuLists {
  /** Well above the 8,192 that Linux can be built for. */
  private static final int MAX_CPU = 65_535;

  private CpuLists() {}

  /**
   * Reads one list, whose ranges are joined by commas or plus signs.
   *
   * @throws IllegalArgumentException if it is not a list
   */
  public static BitSet parse(String list) {
    BitSet cpus = new BitSet();
    if (list.isBlank()) {
      return cpus;
    }
    for (String range : list.replace('+', ',').split(",", -1)) {
      int dash = range.indexOf('-');
      int first = cpu(dash < 0 ? range : range.substring(0, dash));
      int last = dash < 0 ? first : cpu(range.substring(dash + 1));
      if (last < first) {
        throw new IllegalArgumentException("the range " + first + "-" + last + " runs backwards");
      }
      cpus.set(first, last + 1);
    }
    return cpus;
  }

  /**
   * Reads nodes listed by hand: one list for each, joined by slashes.
   *
   * @throws IllegalArgumentException if a node is empty or two share a CPU
   */
  public static List<BitSet> parseNodes(String lists) {
    List<BitSet> nodes = new ArrayList<>();
    BitSet seen = new BitSet();
    for (String list : lists.replace(';', '/').split("/", -1)) {
      BitSet cpus = parse(list);
      if (cpus.isEmpty()) {
        throw new IllegalArgumentException("node " + nodes.size() + " has no CPUs");
      }
      if (cpus.intersects(seen)) {
        cpus.and(seen);
        throw new IllegalArgumentException("CPU " + cpus.nextSetBit(0) + " is in two nodes");
      }
      seen.or(cpus);
      nodes.add(cpus);
    }
    return nodes;
  }

  /** The shortest list for these CPUs. */
  public static String format(BitSet cpus) {
    StringBuilder list = new StringBuilder();
    for (int first = cpus.nextSetBit(0); first >= 0; ) {
      int end = cpus.nextClearBit(first);
      list.append(list.length() == 0 ? "" : ",").append(first);
      if (end - first > 1) {
        list.append('-').append(end - 1);
      }
      first = cpus.nextSetBit(end);
    }
    return list.toString();
  }

  private static int cpu(String text) {
    long cpu = Numbers.whole(text.trim());
    if (cpu < 0 || cpu > MAX_CPU) {
      throw new IllegalArgumentException(Printable.quote(text) + " is not a CPU number");
    }
    return (int) cpu;
  }
}
