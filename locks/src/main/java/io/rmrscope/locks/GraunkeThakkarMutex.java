package io.rmrscope.locks;

import io.rmrscope.locks.Accounting.Uncounted;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;

/**
 * {@code graunke-thakkar}: a queue lock in which each waiter spins until its predecessor flips a
 * flag.
 *
 * <p>Needs fetch-and-store. First come, first served. The count is constant under {@code cc}. Under
 * {@code dsm} it grows with the wait, because the flag is the predecessor's.
 */
public final class GraunkeThakkarMutex extends Algorithm {
  private static final VarHandle TAIL =
      Handles.field(MethodHandles.lookup(), GraunkeThakkarMutex.class, "tail", int.class);

  private static final class Slot extends Local {
    /** 0 or 1. Flipped by the owner. Its successor spins on it. */
    volatile int flag;

    Slot(int process) {
      super(process);
    }
  }

  @Uncounted private final Slot[] slots;

  /**
   * Twice the last process to ask, plus the value of its flag that means "locked". It starts as if
   * process 0 had just left. Written by everyone.
   */
  @SuppressWarnings("unused") // Read through TAIL.
  private volatile int tail = 1;

  /** Creates the mutex for {@code processes} processes, which spin and then park. */
  public GraunkeThakkarMutex(int processes) {
    this(processes, WaitPolicy.SPIN_THEN_PARK);
  }

  /** Creates the mutex for {@code processes} processes, which wait as {@code policy} says. */
  public GraunkeThakkarMutex(int processes, WaitPolicy policy) {
    super("graunke-thakkar", processes, policy);
    slots = Local.fill(new Slot[processes], Slot::new);
  }

  @Override
  void acquire(int p) {
    awaitTurn(p, takePlace(p));
  }

  @Override
  long takePlace(int p) {
    return (int) TAIL.getAndSet(this, 2 * p + slots[p].flag);
  }

  @Override
  void awaitTurn(int p, long place) {
    int last = (int) place;
    int pred = last / 2;
    int locked = last % 2;
    for (int round = 0; slots[pred].flag == locked; round++) {
      waits.pause(pred, round);
    }
  }

  @Override
  void release(int p) {
    int flipped = 1 - slots[p].flag;
    slots[p].flag = flipped;
    waits.wake(p);
  }
}
