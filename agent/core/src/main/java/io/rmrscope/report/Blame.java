package io.rmrscope.report;

import java.util.List;

/**
 * Who an entry's time waited is down to. The total is measured, and these shares of it are sampled.
 * Each list has its largest first.
 *
 * @param holders these add up to the time waited, and so do {@code waiters}
 * @param instances the few that were waited for most
 * @param instanceCount how many instances the entry is known to have had
 * @param signalledNanos the time waited by threads on their way back from {@code Condition.await}
 *     or {@code Object.wait}, as idle workers are when work arrives
 * @param holderStacks how many samples the holders' stacks rest on
 */
public record Blame(
    List<Share> holders,
    List<Share> waiters,
    List<Instance> instances,
    long instanceCount,
    long signalledNanos,
    long holderStacks) {

  /** For an entry that no one waited for. */
  public static final Blame NONE = new Blame(List.of(), List.of(), List.of(), 0, 0, 0);

  /** One lock among those of an entry. The label tells it from the others. */
  public record Instance(long waitedNanos, String label) {}
}
