package io.rmrscope.report;

import java.util.Collections;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;

/**
 * How a run counted the {@code line} model, and what it took a transfer to cost.
 *
 * @param nodes its kind of node, as in {@link Report.Nodes#kind}
 * @param bytes the size of a cache line
 * @param transferNanos for each distance that the machine has; empty until that was needed
 * @param measured whether those were measured, and not given as an option
 */
public record LineModel(
    String nodes, int bytes, Map<Distance, Double> transferNanos, boolean measured) {
  public LineModel {
    transferNanos = Collections.unmodifiableMap(new TreeMap<>(transferNanos));
  }

  /** For a reader, with no full stop. */
  public String describe() {
    String costs =
        transferNanos.entrySet().stream()
            .map(cost -> Units.nanos(cost.getValue()) + " between " + cost.getKey().between())
            .collect(Collectors.joining(", "));
    return "%d bytes, with nodes=%s".formatted(bytes, nodes)
        + (costs.isEmpty()
            ? ""
            : "; moving one takes " + costs + (measured ? " (measured)" : " (given)"));
  }
}
