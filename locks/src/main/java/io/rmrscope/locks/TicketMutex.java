package io.rmrscope.locks;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;

/**
 * {@code ticket}: takes a number, and waits until that number is served.
 *
 * <p>Needs fetch-and-increment. First come, first served. Everyone spins on one counter, so under
 * {@code cc} each release costs every waiter a remote reference.
 */
public final class TicketMutex extends Algorithm {
  private static final VarHandle NEXT_TICKET =
      Handles.field(MethodHandles.lookup(), TicketMutex.class, "nextTicket", long.class);

  /** Written by everyone. */
  @SuppressWarnings("unused") // Read through NEXT_TICKET.
  private volatile long nextTicket;

  /** Keeps the next field off the line of an object before this one, such as a node of cohort. */
  @SuppressWarnings("unused") // The fields only take up room.
  private long pad1, pad2, pad3, pad4, pad5;

  /** Written by the holder. Everyone spins on it. */
  private volatile long nowServing;

  /** Creates the mutex for {@code processes} processes, which spin and then park. */
  public TicketMutex(int processes) {
    this(processes, WaitPolicy.SPIN_THEN_PARK);
  }

  /** Creates the mutex for {@code processes} processes, which wait as {@code policy} says. */
  public TicketMutex(int processes, WaitPolicy policy) {
    super("ticket", processes, policy);
  }

  @Override
  void acquire(int p) {
    awaitTurn(p, takePlace(p));
  }

  @Override
  long takePlace(int p) {
    return (long) NEXT_TICKET.getAndAdd(this, 1L);
  }

  @Override
  void awaitTurn(int p, long ticket) {
    for (int round = 0; nowServing != ticket; round++) {
      waits.pause(spot(ticket), round);
    }
  }

  @Override
  void release(int p) {
    long next = nowServing + 1;
    nowServing = next;
    waits.wake(spot(next));
  }

  private int spot(long ticket) {
    return Math.floorMod(ticket, processes);
  }
}
