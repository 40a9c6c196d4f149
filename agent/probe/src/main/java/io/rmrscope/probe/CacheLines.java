package io.rmrscope.probe;

import org.jspecify.annotations.Nullable;

/**
 * The {@code line} model's cache lines, by address, in a table of fixed size that never blocks. A
 * variable remembers its line, so the table is only asked about a new or a moved one.
 */
public final class CacheLines {
  private static final int WAYS = 4;
  private static final int MAX_SLOTS = 1 << 14;
  private static final long GOLDEN_RATIO = 0x9e3779b97f4a7c15L;

  /** An address shifted right by this is its line's number. */
  final int shift;

  /** Whether each thread is a node of this model, though {@code cc} has the machine's nodes. */
  final boolean hasOwnNodes;

  private final @Nullable CacheLine[] slots;

  /** {@code lineBytes} is a power of two, and {@code capacity} how many objects are tracked. */
  public CacheLines(int lineBytes, boolean hasOwnNodes, int capacity) {
    shift = Integer.numberOfTrailingZeros(lineBytes);
    this.hasOwnNodes = hasOwnNodes;
    slots = new CacheLine[Math.min(MAX_SLOTS, Math.max(WAYS, Integer.highestOneBit(capacity)))];
  }

  /** The line with this number, in which {@code variable} of {@code object} lies. */
  CacheLine lineAt(
      long number, Copies variable, Object object, long address, @Nullable Object[] cell) {
    int first = (int) ((number * GOLDEN_RATIO) >>> 40) & (slots.length - 1);
    while (true) {
      int slot = slotFor(number, first);
      CacheLine old = Memory.get(slots, slot);
      if (old != null && old.number == number && old.isCurrent(cell)) {
        return old;
      }
      CacheLine fresh = new CacheLine(number, variable, object, address);
      if (Memory.swap(slots, slot, old, fresh)) {
        if (old != null) {
          old.retire();
        }
        return fresh;
      }
    }
  }

  /** The slot that has this line, else a free one, else one whose line no lock is known to use. */
  private int slotFor(long number, int first) {
    int free = -1;
    int spare = first;
    for (int way = 0; way < WAYS; way++) {
      CacheLine line = Memory.get(slots, first ^ way);
      if (line != null && line.number == number) {
        return first ^ way;
      } else if (line == null || line.isDead()) {
        free = free < 0 ? first ^ way : free;
      } else if (line.lastLock == null) {
        spare = first ^ way;
      }
    }
    return free >= 0 ? free : spare;
  }

  /** Drops the lines of collected objects. */
  void sweep() {
    for (int slot = 0; slot < slots.length; slot++) {
      CacheLine line = slots[slot];
      if (line != null && line.isDead() && Memory.swap(slots, slot, line, null)) {
        line.retire();
      }
    }
  }
}
