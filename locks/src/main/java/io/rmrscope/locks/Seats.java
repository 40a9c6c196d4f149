package io.rmrscope.locks;

import io.rmrscope.locks.Accounting.Uncounted;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Lends an algorithm's process numbers to threads, and keeps nothing of a thread that has left. */
final class Seats {
  /*
   * Everyone tries the first seat first, with one CAS. The others lie behind a door that counts
   * their occupants, so "first seat taken by me, nobody behind the door" means that the algorithm
   * is idle. A thread that then shuts the door can run the entry section without ever waiting.
   *
   * A GuestAlgorithm can tell for itself that it is idle. Its guest has one more seat, which comes
   * with the algorithm's own CAS, and its door is never shut.
   *
   * While anyone stands in line, newcomers join it. The first seat is then left RESERVED instead of
   * free, which turns them away without a second read on the uncontended path. A thread leaves
   * the line only once it has its place in the algorithm, or the next could get there first.
   *
   * A thread that gives up in a QueueAlgorithm leaves a Ghost in its seat, and the process stays in
   * the queue. Whoever next finds that a ghost has its turn runs its exit section.
   */

  private static final VarHandle PENDING =
      Handles.field(MethodHandles.lookup(), Seats.class, "pending", long.class);
  private static final VarHandle CROWD =
      Handles.field(MethodHandles.lookup(), Door.class, "crowd", int.class);
  private static final Object RESERVED = new Object();
  private static final Object DISMISSED = new Object();
  private static final long ONE_IN_LINE = 1;
  private static final long ONE_GHOST = 1L << Integer.SIZE;
  private static final int SHUT = -1;

  /** A new object each time, so that a CAS cannot take one abandonment for the next. */
  private static final class Ghost {}

  /** Located at process 0, which is the only one to use it without contention. */
  private static final class Door extends Local {
    /** The number of seats taken besides the first, or SHUT. */
    volatile int crowd;

    Door(int process) {
      super(process);
    }
  }

  /** The seat of an uncontended passage: the guest's if there is one, or else the first. */
  final Seat front;

  final Seat first;
  private final Algorithm algorithm;
  @Uncounted private final Seat[] all;
  private final Door door;
  private final Line line;

  /** The number of ghosts in the high half, and of threads in line in the low half. */
  private volatile long pending;

  Seats(Algorithm algorithm) {
    this.algorithm = algorithm;
    int guests = algorithm instanceof GuestAlgorithm ? 1 : 0;
    all = Local.fill(new Seat[algorithm.processes + guests], Seat::new);
    first = all[0];
    front = all[guests * algorithm.processes];
    if (front != first) {
      front.holds = 1;
    }
    door = new Door(first.process);
    line = new Line(algorithm.waits.policy());
  }

  /** Takes any free seat, unless threads stand in line. */
  @Nullable Seat takeAtOnce(Thread me) {
    return hasLine() ? null : tryTake(me, false);
  }

  void joinLine(Thread thread) {
    PENDING.getAndAdd(this, ONE_IN_LINE);
    line.join(thread);
  }

  /** Puts a thread that the lock's holder signals in line, ahead of all who come later. */
  void joinLineOnSignal(Thread thread) {
    joinLine(thread);
    if (front == first) {
      // An earlier holder that is still leaving the first seat has seen no line.
      for (int round = 0;
          first.occupant instanceof Thread && first.holds == Seat.LEAVING;
          round++) {
        algorithm.waits.poll(round);
      }
      first.replace(null, RESERVED);
    }
  }

  /**
   * For a thread in line: waits for any seat, or until {@link #tryEnterAlone} succeeds. Returns
   * null once patience is over.
   */
  @Nullable Seat awaitSeat(Thread me, boolean alone, Patience patience) {
    return line.await(this, me, alone, patience);
  }

  void leaveLine(Thread me) {
    line.leave(me);
    PENDING.getAndAdd(this, -ONE_IN_LINE);
  }

  /** Runs the entry section from the front seat if the algorithm is idle, ahead of any line. */
  boolean tryEnterAlone(Thread me) {
    if (algorithm instanceof GuestAlgorithm host) {
      return front.tryEnterAsGuest(host, me);
    }
    if (!takeFirst(me)) {
      return false;
    }
    Accounting.actAs(algorithm, first.process);
    if (!CROWD.compareAndSet(door, 0, SHUT)) {
      giveBackFirst();
      return false;
    }
    algorithm.acquire(first.process);
    first.holds = 1;
    CROWD.setRelease(door, 0); // Orders the entry section before the next CAS in takeOther.
    line.wake();
    return true;
  }

  /** Sees to those whom the guest's exit section may have let in. */
  void guestHasLeft() {
    long seen = pending;
    if (seen != 0) {
      line.wake();
      dismissGhosts(seen);
    }
  }

  /** Frees the first seat when its occupant has not used it. */
  void giveBackFirst() {
    first.holds = Seat.LEAVING;
    free(first);
  }

  boolean hasCrowd() {
    return door.crowd != 0;
  }

  boolean hasLine() {
    return (int) pending != 0;
  }

  /** Frees a seat after its exit section, which may have passed the turn to a ghost. */
  void leave(Seat seat) {
    dismissGhosts(free(seat));
  }

  /** Leaves the seat's process in the queue of a {@link QueueAlgorithm}, without its thread. */
  void abandon(Seat seat) {
    seat.holds = Seat.LEAVING;
    PENDING.getAndAdd(this, ONE_GHOST);
    seat.occupant = new Ghost();
    dismissGhosts(pending); // The turn may have come from a thread that saw no ghost.
  }

  /** Says whether a thread holds the lock or is in the entry section. */
  boolean inDemand() {
    for (Seat seat : all) {
      if (seat.occupant instanceof Thread && seat.holds != Seat.LEAVING) {
        return true;
      }
    }
    return false;
  }

  @Nullable Thread owner() {
    for (Seat seat : all) {
      if (seat.occupant instanceof Thread thread && seat.holds > 0) {
        return thread;
      }
    }
    return null;
  }

  List<Thread> waitingThreads() {
    Set<Thread> threads = new LinkedHashSet<>();
    line.addThreadsTo(threads);
    for (Seat seat : all) {
      if (seat.occupant instanceof Thread thread && seat.holds == Seat.ENTERING) {
        threads.add(thread);
      }
    }
    return new ArrayList<>(threads);
  }

  /** Makes one attempt for a thread in line: to enter alone, or to take any free seat. */
  @Nullable Seat tryTake(Thread me, boolean alone) {
    if (alone) {
      return !hasCrowd() && tryEnterAlone(me) ? front : null;
    }
    return !(first.occupant instanceof Thread) && takeFirst(me) ? first : takeOther(me);
  }

  private boolean takeFirst(Thread me) {
    return first.take(null, me) || (first.occupant == RESERVED && first.take(RESERVED, me));
  }

  private @Nullable Seat takeOther(Thread me) {
    int others = algorithm.processes - 1;
    int crowd;
    do {
      crowd = door.crowd;
      if (crowd == SHUT || crowd == others) {
        return null;
      }
    } while (!CROWD.compareAndSet(door, crowd, crowd + 1));
    // The count has promised a seat. A thread starts at the same one each time, which is then
    // likely to be free and in its cache.
    for (int i = Math.floorMod(me.getId(), others); ; i = (i + 1) % others) {
      if (all[i + 1].take(null, me)) {
        return all[i + 1];
      }
    }
  }

  /** Returns {@link #pending} as it was after the caller's exit section. */
  private long free(Seat seat) {
    long seen = pending;
    if (seat == first) {
      seat.giveTo((int) seen == 0 ? null : RESERVED);
    } else {
      seat.giveTo(null);
      CROWD.getAndAdd(door, -1);
    }
    line.wake();
    return seen;
  }

  private void dismissGhosts(long seen) {
    if (seen < ONE_GHOST) {
      return;
    }
    QueueAlgorithm queue = (QueueAlgorithm) algorithm;
    for (Seat seat = claimGhost(queue); seat != null; seat = claimGhost(queue)) {
      queue.release(seat.process);
      PENDING.getAndAdd(this, -ONE_GHOST);
      free(seat);
    }
  }

  /** Returns the seat of the ghost whose turn it is, if any, to exactly one caller. */
  private @Nullable Seat claimGhost(QueueAlgorithm queue) {
    for (Seat seat : all) {
      if (seat.occupant instanceof Ghost ghost
          && queue.hasTurn(seat.process)
          && seat.replace(ghost, DISMISSED)) {
        return seat;
      }
    }
    return null;
  }
}
