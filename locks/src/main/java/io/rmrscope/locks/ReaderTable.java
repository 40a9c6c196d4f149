package io.rmrscope.locks;

import io.rmrscope.locks.Accounting.Uncounted;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;

/**
 * BRAVO's table of visible readers, which all locks share. A thread picks the row and a lock the
 * column, so a reader writes only its own cache lines and a writer scans only one column.
 */
final class ReaderTable {
  /*
   * A slot holds numbers and no reference, because storing a reference marks the collector's card
   * table, where the readers would meet again.
   */

  /** Sixteen rows or more for each core, so that running threads seldom share one. */
  static final ReaderTable SHARED =
      new ReaderTable(Integer.highestOneBit(32 * Runtime.getRuntime().availableProcessors() - 1));

  private static final VarHandle KEY = MethodHandles.arrayElementVarHandle(long[].class);
  private static final int COLUMNS = 16;

  /** A cache line before each row keeps rows apart, and spreads a column over a cache's sets. */
  private static final int GAP = 8;

  private static final int ROW = GAP + COLUMNS;

  // A note is the reader's number or 0, the key again, and how many holds the reader has.
  private static final int NOTED_KEY = 1;
  private static final int HOLDS = 2;
  private static final int NOTE = 3;

  private final int lastRow;

  /** A lock's key, or 0. A reader sets it by CAS and clears it. Writers only read. */
  private final long[] slots;

  /**
   * The private note of each slot's reader, which it writes while it has the slot. It is plain: a
   * thread relies on it only to find its own number there, which takes its own write.
   */
  @Uncounted private final long[] notes;

  /** {@code rows} is a power of two. */
  ReaderTable(int rows) {
    lastRow = rows - 1;
    slots = new long[rows * ROW + GAP];
    notes = new long[slots.length * NOTE];
  }

  int slotOf(long key, long thread) {
    return ((int) thread & lastRow) * ROW + GAP + ((int) key & (COLUMNS - 1));
  }

  /** Gives a thread its first hold, if the slot is free. */
  boolean enter(int slot, long key, long thread) {
    long[] notes = this.notes;
    if (!KEY.compareAndSet(slots, slot, 0L, key)) {
      return false;
    }
    notes[slot * NOTE] = thread;
    notes[slot * NOTE + NOTED_KEY] = key;
    notes[slot * NOTE + HOLDS] = 1;
    return true;
  }

  int holds(int slot, long key, long thread) {
    int note = slot * NOTE;
    return notes[note] == thread && notes[note + NOTED_KEY] == key ? (int) notes[note + HOLDS] : 0;
  }

  /** For a slot that the caller has, and keeps. */
  void setHolds(int slot, int holds) {
    notes[slot * NOTE + HOLDS] = holds;
  }

  /** Volatile, so that a reader that then sees no revocation is not seen by the revoker either. */
  void leave(int slot) {
    notes[slot * NOTE] = 0;
    KEY.setVolatile(slots, slot, 0L);
  }

  /** For a key that nobody waits for. The release orders the note before the next reader's CAS. */
  void leaveUnwatched(int slot) {
    notes[slot * NOTE] = 0;
    KEY.setRelease(slots, slot, 0L);
  }

  boolean hasReader(long key) {
    long[] slots = this.slots;
    for (int slot = slotOf(key, 0); slot < slots.length; slot += ROW) {
      if ((long) KEY.getVolatile(slots, slot) == key) {
        return true;
      }
    }
    return false;
  }

  /** An estimate while readers come and go. */
  long allHolds(long key) {
    long holds = 0;
    for (int slot = slotOf(key, 0); slot < slots.length; slot += ROW) {
      if ((long) KEY.getVolatile(slots, slot) == key) {
        holds += Math.max(1, notes[slot * NOTE + HOLDS]);
      }
    }
    return holds;
  }
}
