package io.rmrscope.record;

import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;

/**
 * What the watcher has seen of one account's holders, waiters and instances. Each sample has the
 * time waited that it stands for. The monitor is shared by the agent's threads alone.
 */
public final class BlameSamples {
  /** Time waited since the last sample, how much of it makes the next one due, and their number. */
  public long owedNanos;

  public long dueNanos;
  public int taken;

  /** Time waited for which no waiter's stack could be had. It goes to the next that can. */
  public long waiterOwedNanos;

  /** Whether class files have shown a holder to be between its acquire and its release. */
  public boolean showsHolds;

  final StackTable holders;
  final StackTable waiters;
  final InstanceTable instances = new InstanceTable();
  long handOverNanos;
  long unknownNanos;

  /** All the time that was seen, by instance. */
  long seenNanos;

  BlameSamples(AtomicInteger stackRoom) {
    holders = new StackTable(stackRoom);
    waiters = new StackTable(stackRoom);
  }

  public synchronized void heldBy(HolderStack holder, long nanos) {
    holders.add(holder.frames(), holder.thread(), holder, nanos);
  }

  public synchronized void handingOver(long nanos) {
    handOverNanos += nanos;
  }

  public synchronized void heldByUnknown(long nanos) {
    unknownNanos += nanos;
  }

  public synchronized void waitedAt(List<String> frames, String thread, long nanos) {
    waiters.add(frames, thread, null, nanos);
  }

  public synchronized void waitedFor(int hash, String className, long nanos) {
    instances.add(hash, className, nanos);
    seenNanos += nanos;
  }

  /** Whether the instance has a fair part of the waiting, and nothing yet to tell it by. */
  synchronized boolean lacksOwner(int hash) {
    InstanceTable.Instance instance = instances.find(hash);
    return instance != null && instance.owner == null && instance.nanos > seenNanos / 8;
  }

  synchronized void ownedBy(int hash, String owner) {
    InstanceTable.Instance instance = instances.find(hash);
    if (instance != null) {
      instance.owner = owner;
    }
  }
}
