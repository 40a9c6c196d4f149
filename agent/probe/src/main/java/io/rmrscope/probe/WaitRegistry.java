package io.rmrscope.probe;

import java.util.ArrayList;
import java.util.List;
import jdk.internal.misc.Unsafe;
import jdk.internal.vm.annotation.DontInline;
import org.jspecify.annotations.Nullable;

/**
 * Every wait that is open, or has ended and is yet to be handed to its recorder.
 *
 * <p>This is the first of a chain of at most four ever larger tables. A wait takes one of the few
 * slots that its thread's id picks, in the first table that has one free, so no operation grows
 * with the number of threads, and none blocks.
 *
 * <p>An ended wait stays in its slot, because its thread now holds the lock that others want. It is
 * <em>settled</em> by the next thread that needs the slot, or by the watcher. Whoever swaps it out
 * of the slot does that.
 */
public final class WaitRegistry {
  private static final int FIRST_SIZE = 1 << 10;
  private static final int MAX_SIZE = 1 << 19;
  private static final int GROWTH = 8;
  private static final int TRIES = 4;

  /** Puts threads with neighbouring ids on different cache lines. */
  private static final int SPREAD = 17;

  private static final Unsafe U = Unsafe.getUnsafe();
  private static final long NEXT = U.objectFieldOffset(WaitRegistry.class, "next");

  private final @Nullable Wait[] slots;
  private volatile @Nullable WaitRegistry next;

  WaitRegistry() {
    this(FIRST_SIZE);
  }

  private WaitRegistry(int size) {
    slots = new Wait[size];
  }

  /** False if there is no room. */
  @DontInline
  boolean add(Wait wait) {
    for (int attempt = 0; attempt < TRIES; attempt++) {
      int slot = slot(wait.threadId, attempt);
      Wait old = Memory.get(slots, slot);
      if (old != null && old.hasEnded()) {
        settle(slot, old);
      }
      if (Memory.get(slots, slot) == null && Memory.swap(slots, slot, null, wait)) {
        return true;
      }
    }
    if (next == null && slots.length < MAX_SIZE) {
      U.compareAndSetReference(this, NEXT, null, new WaitRegistry(slots.length * GROWTH));
    }
    WaitRegistry larger = next;
    return larger != null && larger.add(wait);
  }

  /** A wait of {@code thread} that has not ended. A null {@code key} matches any. */
  @Nullable Wait of(Thread thread, @Nullable Object key) {
    long id = SamplingTables.idOf(thread);
    for (WaitRegistry table = this; table != null; table = table.next) {
      for (int attempt = 0; attempt < TRIES; attempt++) {
        Wait wait = Memory.get(table.slots, table.slot(id, attempt));
        if (wait != null && wait.thread == thread && !wait.hasEnded()) {
          if (key == null || wait.key == key) {
            return wait;
          }
        }
      }
    }
    return null;
  }

  /**
   * Hands the ended waits to their recorders, and returns the open ones. For the agent's threads,
   * which take turns: a wait that the watcher has out of its slot is in no recorder yet, and a
   * report would miss it.
   *
   * @param thorough whether to look for dead threads among those that await a signal, too
   */
  public synchronized List<Wait> settle(boolean thorough) {
    List<Wait> open = new ArrayList<>();
    for (WaitRegistry table = this; table != null; table = table.next) {
      for (int slot = 0; slot < table.slots.length; slot++) {
        Wait wait = Memory.get(table.slots, slot);
        if (wait == null) {
          continue;
        }
        if ((thorough ? !wait.hasEnded() : wait.isOpen()) && !wait.thread.isAlive()) {
          wait.end(System.nanoTime(), false); // It was stopped, or ran out of stack in a probe.
        }
        if (wait.hasEnded()) {
          table.settle(slot, wait);
        } else if (wait.isOpen()) {
          open.add(wait);
        }
      }
    }
    return open;
  }

  /** For when the probes stop, and no thread will end its own wait. */
  void endAll() {
    long now = System.nanoTime();
    for (WaitRegistry table = this; table != null; table = table.next) {
      for (Wait wait : table.slots) {
        if (wait != null && !wait.hasEnded()) {
          wait.end(now, false);
        }
      }
    }
  }

  /** The waits that have begun, and that no recorder has been given. For the agent's threads. */
  public List<Wait> unsettled() {
    List<Wait> waits = new ArrayList<>();
    for (WaitRegistry table = this; table != null; table = table.next) {
      for (int slot = 0; slot < table.slots.length; slot++) {
        Wait wait = Memory.get(table.slots, slot);
        if (wait != null && wait.hasBegun()) {
          waits.add(wait);
        }
      }
    }
    return waits;
  }

  @DontInline
  private void settle(int slot, Wait wait) {
    if (Memory.swap(slots, slot, wait, null) && wait.hasBegun()) {
      wait.recorder.waited(wait);
    }
  }

  private int slot(long threadId, int attempt) {
    return ((int) threadId * SPREAD + attempt) & (slots.length - 1);
  }
}
