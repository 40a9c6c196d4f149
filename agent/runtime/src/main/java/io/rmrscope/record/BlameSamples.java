package io.rmrscope.record;

import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;

/**
 * What the watcher has seen of one recorder's holders, waiters and instances. Each sample has the
 * time waited that it stands for. The monitor is shared by the agent's threads alone.
 */
public final class BlameSamples {
  /** Time waited that no holder has been charged with, and no waiter. The watcher's own. */
  public long owedNanos;

  public long waiterOwedNanos;

  /** How much of it makes the next stack due, and how often stacks have been taken. */
  public long dueNanos;

  /** How long the last search for its holders took, and whether the last two were both slow. */
  public long lastSearchNanos;

  public boolean searchWasSlow;

  public int rounds;

  /** Whether class files have shown a holder to be between its acquire and its release. */
  public boolean showsHolds;

  final StackTable holders;
  final StackTable waiters;
  final InstanceTable instances = new InstanceTable();

  /** All the time waited that was seen, and the part of it in which the lock was free. */
  long seenNanos;

  long handOverNanos;

  /** The time that was charged to a holder's stack or to an unknown holder, and that last part. */
  long chargedNanos;

  long unknownNanos;
  long holderStacks;

  BlameSamples(AtomicInteger stackRoom) {
    holders = new StackTable(stackRoom);
    waiters = new StackTable(stackRoom);
  }

  /** Takes what one look saw of one instance. */
  public synchronized void saw(int hash, String className, long nanos, boolean free) {
    instances.add(hash, className, nanos);
    seenNanos += nanos;
    waiterOwedNanos += nanos;
    if (free) {
      handOverNanos += nanos;
    } else {
      owedNanos += nanos;
    }
  }

  /** For a lock that is too dear to ask at every look. */
  public synchronized void wasFreeAfterAll(long nanos) {
    handOverNanos += nanos;
  }

  public synchronized void heldBy(HolderStack holder, long nanos) {
    holders.add(holder.frames(), holder.thread(), holder, nanos);
    chargedNanos += nanos;
    holderStacks++;
  }

  public synchronized void heldByUnknown(long nanos) {
    chargedNanos += nanos;
    unknownNanos += nanos;
  }

  /** Charges a waiter with what waiters are owed. */
  public synchronized void waitedAt(List<String> frames, String thread) {
    if (!frames.isEmpty()) {
      waiters.add(frames, thread, null, Math.max(1, waiterOwedNanos));
      waiterOwedNanos = 0;
    }
  }

  public synchronized boolean hasWaiter() {
    return !waiters.rows().isEmpty();
  }

  /**
   * Whether to look for the instance's owner now: it has a fair part of the waiting, and nothing
   * yet to tell it by. A search can fail, so another is due each time its waiting has doubled.
   */
  synchronized boolean claimOwnerSearch(int hash) {
    InstanceTable.Instance instance = instances.find(hash);
    if (instance == null
        || instance.owner != null
        || instance.nanos <= seenNanos / 8
        || instance.nanos < 2 * instance.nanosAtOwnerSearch) {
      return false;
    }
    instance.nanosAtOwnerSearch = instance.nanos;
    return true;
  }

  synchronized void ownedBy(int hash, String owner) {
    InstanceTable.Instance instance = instances.find(hash);
    if (instance != null) {
      instance.owner = owner;
    }
  }
}
