package io.rmrscope.locks;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/**
 * Which threads have the read holds that a {@link BravoSync} counts in its state, beside its first
 * reader's. A thread adds and removes only its own, and they may lie in both places at once.
 */
final class OtherReaders {
  /** The first choice is the thread's slot, under a key that writers do not look for. */
  private final ReaderTable table;

  private final long key;
  private final Map<Thread, Integer> overflow = new ConcurrentHashMap<>();

  OtherReaders(ReaderTable table, long key) {
    this.table = table;
    this.key = key;
  }

  void add(Thread thread, long number) {
    int slot = table.slotOf(key, number);
    int holds = table.holds(slot, key, number);
    if (holds > 0) {
      table.setHolds(slot, holds + 1);
    } else if (number == ThreadNumbers.NONE || !table.enter(slot, key, number)) {
      overflow.put(thread, overflow.getOrDefault(thread, 0) + 1);
    }
  }

  /** Returns false if the thread has no hold. */
  boolean remove(Thread thread, long number) {
    int slot = table.slotOf(key, number);
    int holds = table.holds(slot, key, number);
    if (holds == 1) {
      table.leaveUnwatched(slot);
    } else if (holds > 1) {
      table.setHolds(slot, holds - 1);
    } else if ((holds = overflow.getOrDefault(thread, 0)) == 1) {
      overflow.remove(thread);
    } else if (holds > 1) {
      overflow.put(thread, holds - 1);
    }
    return holds > 0;
  }

  int holds(Thread thread, long number) {
    return table.holds(table.slotOf(key, number), key, number) + overflow.getOrDefault(thread, 0);
  }
}
