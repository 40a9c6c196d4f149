package io.rmrscope.probe;

import jdk.internal.misc.Unsafe;
import org.jspecify.annotations.Nullable;

/**
 * The passages that hold one lock. They stay with the lock and not the thread, so that they may end
 * in any order and on any thread.
 *
 * <p>This is the first of a chain of ever larger tables. A passage takes one of the few slots that
 * its holder's id picks in the first table that has one free. An exclusive lock never needs more
 * than the first table's single slot.
 */
final class Holds {
  static final int MAX_SLOTS = 1 << 18;

  /** Few enough for {@link #removeAny} to search them all in a production run. */
  static final int FEW_SLOTS = 64;

  private static final int GROWTH = 8;
  private static final int TRIES = 8;

  private static final Unsafe U = Unsafe.getUnsafe();
  private static final long NEXT = U.objectFieldOffset(Holds.class, "next");

  private final @Nullable Passage[] slots;
  private volatile @Nullable Holds next;

  Holds(int size) {
    slots = new Passage[size];
  }

  /** As {@link #add}, for the holder of a lock that has no other: the lock orders the writes. */
  boolean addSole(Passage passage) {
    if (slots[0] != null) {
      return add(passage, MAX_SLOTS);
    }
    slots[0] = passage;
    return true;
  }

  boolean removeSole(Passage passage) {
    if (slots[0] != passage) {
      return remove(passage);
    }
    slots[0] = null;
    return true;
  }

  /** False if there is no room in tables of up to {@code maxSlots}. */
  boolean add(Passage passage, int maxSlots) {
    int tries = tries();
    for (int i = 0; i < tries; i++) {
      int slot = slot(passage.holder, i);
      Passage other = slots[slot];
      if (other == null && Memory.swap(slots, slot, null, passage)) {
        return true;
      }
      if (other != null && other.holder.id == passage.holder.id) {
        // One thread's many stamps fill a table before it grows. Only removeAny finds them there.
        tries = slots.length;
      }
    }
    if (next == null && slots.length < maxSlots) {
      U.compareAndSetReference(this, NEXT, null, new Holds(slots.length * GROWTH));
    }
    Holds next = this.next;
    return next != null && next.add(passage, maxSlots);
  }

  /** A hold of {@code holder}, whose tracer may since have been replaced. Stamp 0 matches any. */
  @Nullable Passage of(ThreadIdentity holder, boolean shared, long stamp) {
    if (slots.length == 1 && next == null) {
      Passage only = Memory.get(slots, 0);
      return only != null && only.holder.id == holder.id && matches(only, shared, stamp)
          ? only
          : null;
    }
    for (int i = 0; i < tries(); i++) {
      Passage passage = Memory.get(slots, slot(holder, i));
      if (passage != null && passage.holder.id == holder.id && matches(passage, shared, stamp)) {
        return passage;
      }
    }
    Holds next = this.next;
    return next == null ? null : next.of(holder, shared, stamp);
  }

  /** Whether another thread has the first slot, as the holder of an exclusive lock does. */
  boolean hasOtherThan(ThreadIdentity holder) {
    Passage first = Memory.get(slots, 0);
    return first != null && first.holder.id != holder.id;
  }

  /** False if another thread has taken it. */
  boolean remove(Passage passage) {
    for (int i = 0; i < tries(); i++) {
      int slot = slot(passage.holder, i);
      if (slots[slot] == passage) {
        return Memory.swap(slots, slot, passage, null);
      }
    }
    Holds next = this.next;
    return next != null && next.remove(passage);
  }

  /** Removes a matching hold of any thread. */
  @Nullable Passage removeAny(boolean shared, long stamp) {
    for (int slot = 0; slot < slots.length; slot++) {
      Passage passage = Memory.get(slots, slot);
      if (passage != null
          && matches(passage, shared, stamp)
          && Memory.swap(slots, slot, passage, null)) {
        return passage;
      }
    }
    Holds next = this.next;
    return next == null ? null : next.removeAny(shared, stamp);
  }

  private static boolean matches(Passage passage, boolean shared, long stamp) {
    return passage.shared == shared && (stamp == 0 || passage.stamp == stamp);
  }

  private int tries() {
    return Math.min(TRIES, slots.length);
  }

  private int slot(ThreadIdentity holder, int attempt) {
    return ((int) holder.id + attempt) & (slots.length - 1);
  }
}
