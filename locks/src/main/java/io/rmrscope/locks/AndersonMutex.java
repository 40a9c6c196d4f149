package io.rmrscope.locks;

import io.rmrscope.locks.Accounting.Uncounted;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;

/**
 * {@code anderson}: T. Anderson's array lock, in which each waiter spins on the next slot of a
 * ring.
 *
 * <p>Needs fetch-and-increment. First come, first served. The count is constant under {@code cc}.
 * Under {@code dsm} it grows with the wait, because a slot belongs to no process.
 */
public final class AndersonMutex extends Algorithm {
  // The counter has 64 bits, so it needs no correction to keep its remainder from jumping.
  private static final VarHandle NEXT_SLOT =
      Handles.field(MethodHandles.lookup(), AndersonMutex.class, "nextSlot", long.class);

  private static final class Slot extends Padded {
    /** Set by the previous slot's process. This slot's process spins on it and clears it. */
    volatile boolean hasLock;

    Slot(int index) {
      hasLock = index == 0;
    }
  }

  private static final class Place extends Padded {
    @Uncounted int slot;
  }

  @Uncounted private final Slot[] slots;
  @Uncounted private final Place[] places;

  /** Written by everyone. */
  @SuppressWarnings("unused") // Read through NEXT_SLOT.
  private volatile long nextSlot;

  /** Creates the mutex for {@code processes} processes, which spin and then park. */
  public AndersonMutex(int processes) {
    this(processes, WaitPolicy.SPIN_THEN_PARK);
  }

  /** Creates the mutex for {@code processes} processes, which wait as {@code policy} says. */
  public AndersonMutex(int processes, WaitPolicy policy) {
    super("anderson", processes, policy);
    slots = Local.fill(new Slot[processes], Slot::new);
    places = Local.fill(new Place[processes], p -> new Place());
  }

  @Override
  void acquire(int p) {
    awaitTurn(p, takePlace(p));
  }

  @Override
  long takePlace(int p) {
    return (long) NEXT_SLOT.getAndAdd(this, 1L);
  }

  @Override
  void awaitTurn(int p, long place) {
    int mine = Math.floorMod(place, processes);
    for (int round = 0; !slots[mine].hasLock; round++) {
      waits.pause(mine, round);
    }
    slots[mine].hasLock = false;
    places[p].slot = mine;
  }

  @Override
  void release(int p) {
    int next = (places[p].slot + 1) % processes;
    slots[next].hasLock = true;
    waits.wake(next);
  }
}
