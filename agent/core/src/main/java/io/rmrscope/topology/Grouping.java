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
  /** One node. Its CPUs must not be changed. */
  public record Group(int id, BitSet cpus) {}

  /** Whether it is safe to count by: it is complete, or at least tells two nodes apart. */
  boolean isUsable() {
    return groups.size() >= (fault == null ? 1 : 2);
  }
}
