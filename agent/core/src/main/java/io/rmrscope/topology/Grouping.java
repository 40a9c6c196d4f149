package io.rmrscope.topology;

import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The usable CPUs, grouped by one kind of node.
 *
 * @param groups no two share a CPU, and none is empty
 * @param fault what is missing from, or wrong with, the system's description
 */
public record Grouping(List<Group> groups, @Nullable String fault) {
  /**
   * One node. Neither set may be changed.
   *
   * @param cpus those that are usable now
   * @param allCpus all that the system lists, any of which the process may be given later
   */
  public record Group(int id, BitSet cpus, BitSet allCpus) {
    Group(int id, BitSet cpus) {
      this(id, cpus, (BitSet) cpus.clone());
    }
  }

  /** Whether it is safe to count by: it is complete, or at least tells two nodes apart. */
  boolean isUsable() {
    return groups.size() >= (fault == null ? 1 : 2);
  }
}
