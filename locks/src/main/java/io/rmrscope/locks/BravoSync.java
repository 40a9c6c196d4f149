package io.rmrscope.locks;

import io.rmrscope.locks.Accounting.Uncounted;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.AbstractQueuedLongSynchronizer;
import java.util.function.BooleanSupplier;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** The state of a {@link BravoLock}, and each attempt to change it. The JDK's queue waits. */
@SuppressWarnings("serial") // Never serialized.
class BravoSync extends AbstractQueuedLongSynchronizer
    implements Predicate<Thread>, BooleanSupplier {
  /*
   * Dice and Kogan, "BRAVO: Biased Locking for Reader-Writer Locks". While the lock is biased, a
   * reader shows itself in the table and writes nothing of the lock's. Otherwise it is counted in
   * the state, as in any read-write lock. A writer revokes the bias and scans the table.
   *
   *   BIASED --a writer tries--> REVOKED --a writer finds no reader--> neither flag
   *      ^------------------- a counted reader, once revoking has been paid for ---'
   *
   * A reader writes its slot and then reads the state. A writer writes the state and then reads the
   * slots. All four are volatile, so one sees the other.
   *
   * Departures from the paper:
   * - There the writer takes the underlying lock and then spins until the readers have gone. Here it
   *   has not got the lock until they have, and sleeps in the queue until the last one wakes it. So
   *   a reader can re-enter, a writer can give up, and a return from await revokes like any other.
   * - Only the scan counts as the cost of revoking. Any lock has to wait for its readers.
   * - The clock is slower than a read, so only readers that have met others several times since the
   *   last write look at it. A lock whose readers never meet has no use for the bias.
   * - The table is the sectored one, which the paper calls BRAVO-2D.
   */

  static final String NAME = "bravo";

  private static final long BIASED = 1L << 62;
  private static final long REVOKED = 1L << 61;
  private static final long TABLE_IN_USE = BIASED | REVOKED;

  /** Below the flags the state has the counted read holds, and below those the write holds. */
  private static final int HOLD_BITS = 30;

  private static final int MAX_HOLDS = (1 << HOLD_BITS) - 1;
  private static final long ONE_READ = 1L << HOLD_BITS;

  /** The paper's N: scanning takes no more than one part in N + 1 of the time. */
  private static final int INHIBITION = 9;

  /** A scan that took longer than this lost its CPU. */
  private static final long LONGEST_SCAN_NANOS = 100_000;

  private static final int COLLISIONS_PER_LOOK = 8;

  @Uncounted private static final AtomicLong KEYS = new AtomicLong();
  private static final VarHandle BIASES =
      Handles.field(MethodHandles.lookup(), BravoSync.class, "biases", int.class);

  /** Stands for this lock in the table. Its negative stands for the counted readers there. */
  private final long key = KEYS.incrementAndGet();

  final boolean fair;
  private final ReaderTable table;
  private final int collisionsPerLook;
  private final OtherReaders others;

  /** Each reader in the queue has added itself, so others can tell if a writer is first there. */
  private final Set<Thread> queuedReaders = ConcurrentHashMap.newKeySet(1);

  /**
   * One of those, or null, which spares a lookup while it is slow to wake. Any reader writes it.
   */
  @Uncounted private volatile @Nullable Thread knownReader;

  /**
   * The number of a reader that found the state empty, until it has left, or 0. That reader alone
   * writes these two, and they are plain for the same reason as the table's notes.
   */
  private long first;

  @Uncounted private int firstReentries;

  /** Reads that met another, since the last write or look at the clock. Every holder's hint. */
  private int collisions;

  /** No bias before this time. A hint, which a writer sets after a scan. */
  private long inhibitUntil = System.nanoTime();

  /**
   * Counted by the readers that set a bias. While the table is in use the state has this count in
   * place of the write holds, so that a writer's CAS fails if its scan was of an earlier bias.
   */
  @SuppressWarnings("unused") // Through BIASES.
  private volatile int biases;

  BravoSync(boolean fair) {
    this(fair, ReaderTable.SHARED, COLLISIONS_PER_LOOK);
  }

  BravoSync(boolean fair, ReaderTable table, int collisionsPerLook) {
    this.fair = fair;
    this.table = table;
    this.collisionsPerLook = collisionsPerLook;
    others = new OtherReaders(table, -key);
    setState(BIASED);
  }

  /** Makes one attempt. A reader that {@code barges} pays no heed to the queue. */
  final boolean tryRead(boolean barges) {
    long number = numberOf(Thread.currentThread());
    long state = getState();
    if (state == 0) {
      if (number != ThreadNumbers.NONE && !readerMustQueue() && compareAndSetState(0, ONE_READ)) {
        first = number;
        return true;
      }
    } else if ((state & TABLE_IN_USE) != 0 && tryVisibleRead(number, state)) {
      return true;
    }
    return tryCountedRead(number, barges);
  }

  final void awaitRead() {
    queuedReaders.add(Thread.currentThread());
    try {
      acquireShared(1);
    } finally {
      leaveQueuedReaders();
    }
  }

  final boolean awaitRead(Patience patience) throws InterruptedException {
    queuedReaders.add(Thread.currentThread());
    try {
      if (patience.timed) {
        return tryAcquireSharedNanos(1, patience.nanosLeft());
      }
      acquireSharedInterruptibly(1);
      return true;
    } finally {
      leaveQueuedReaders();
    }
  }

  /** A reader from the queue is always counted, so that its release wakes the writer behind it. */
  @Override
  protected final long tryAcquireShared(long unused) {
    return tryCountedRead(numberOf(Thread.currentThread()), false) ? 1 : -1;
  }

  final void releaseRead() {
    long number = numberOf(Thread.currentThread());
    if (first == number && firstReentries == 0) {
      first = 0;
      uncount(ONE_READ);
    } else if (!tryVisibleRelease(number)) {
      releaseOtherCounted(number);
    }
  }

  /** {@link #releaseShared} only wakes the first thread in the queue. */
  @Override
  protected final boolean tryReleaseShared(long unused) {
    return true;
  }

  /** Makes one attempt. {@code holds} is 1, or the whole state that an await has given up. */
  final boolean tryWrite(long holds, boolean barges) {
    while (true) {
      long state = getState();
      if ((state & BIASED) != 0) {
        compareAndSetState(state, state ^ TABLE_IN_USE);
      } else if (writeHolds(state) != 0) {
        if (!isHeldExclusively()) {
          return false;
        }
        requireRoom(writeHolds(state));
        setState(state + holds);
        return true;
      } else if (readHolds(state) != 0
          || (fair && !barges && hasQueuedPredecessors())
          || ((state & REVOKED) != 0 && scanFindsReader())) {
        return false;
      } else if (compareAndSetState(state, holds)) {
        setExclusiveOwnerThread(Thread.currentThread());
        collisions = 0;
        return true;
      }
    }
  }

  @Override
  protected final boolean tryAcquire(long holds) {
    return tryWrite(holds, false);
  }

  @Override
  protected final boolean tryRelease(long holds) {
    if (!isHeldExclusively()) {
      throw new IllegalMonitorStateException("this thread does not hold the write lock");
    }
    long state = getState() - holds;
    boolean free = writeHolds(state) == 0;
    if (free) {
      setExclusiveOwnerThread(null);
    }
    setState(state);
    return free;
  }

  @Override
  protected final boolean isHeldExclusively() {
    return getExclusiveOwnerThread() == Thread.currentThread();
  }

  final @Nullable Thread owner() {
    return allWriteHolds() == 0 ? null : getExclusiveOwnerThread();
  }

  final int allWriteHolds() {
    return writeHolds(getState());
  }

  final int allReadHolds() {
    long state = getState();
    long visible = (state & TABLE_IN_USE) == 0 ? 0 : table.allHolds(key);
    return (int) Math.min(readHolds(state) + visible, Integer.MAX_VALUE);
  }

  final int readHoldsOf(Thread thread) {
    long number = numberOf(thread);
    return table.holds(table.slotOf(key, number), key, number) + countedHolds(thread, number);
  }

  /** For the agent, when it sees a thread wait here and has not seen the lock. */
  public final String algorithm() {
    return NAME;
  }

  /** Whether a thread has a read hold. The agent asks through a type that every loader knows. */
  @Override
  public final boolean test(Thread thread) {
    return readHoldsOf(thread) > 0;
  }

  /** Whether no thread has any hold, likewise. */
  @Override
  public final boolean getAsBoolean() {
    return allWriteHolds() == 0 && allReadHolds() == 0;
  }

  // Tests override the next four: to number the threads that they play, and to make broken twins.

  long numberOf(Thread thread) {
    return ThreadNumbers.of(thread);
  }

  boolean isStillBiased() {
    return isBiased();
  }

  /** For a reader that has left the table: whether a writer may be waiting for just that. */
  boolean isLastAwaited() {
    return !isBiased() && hasQueuedThreads() && !table.hasReader(key);
  }

  int nextBias() {
    return (int) BIASES.getAndAdd(this, 1) + 1;
  }

  final boolean isBiased() {
    return (getState() & BIASED) != 0;
  }

  private boolean tryVisibleRead(long number, long state) {
    ReaderTable table = this.table;
    long key = this.key;
    int slot = table.slotOf(key, number);
    int holds = table.holds(slot, key, number);
    if (holds > 0) {
      requireRoom(holds);
      table.setHolds(slot, holds + 1); // No writer has got in, however long one has been revoking.
      return true;
    }
    if ((state & BIASED) == 0
        || number == ThreadNumbers.NONE
        || (fair && hasQueuedThreads())
        || !table.enter(slot, key, number)) {
      return false;
    } else if (isStillBiased()) {
      return true;
    }
    leaveTable(slot);
    return false;
  }

  private boolean tryVisibleRelease(long number) {
    int slot = table.slotOf(key, number);
    int holds = table.holds(slot, key, number);
    if (holds == 1) {
      leaveTable(slot);
    } else if (holds > 1) {
      table.setHolds(slot, holds - 1);
    }
    return holds > 0;
  }

  private void leaveTable(int slot) {
    table.leave(slot);
    if (isLastAwaited()) {
      releaseShared(0);
    }
  }

  private boolean tryCountedRead(long number, boolean barges) {
    Thread me = Thread.currentThread();
    long state;
    while (true) {
      state = getState();
      if (writeHolds(state) != 0
          ? !isHeldExclusively()
          : !barges && readerMustQueue() && countedHolds(me, number) == 0) {
        return false;
      }
      requireRoom(readHolds(state));
      if (compareAndSetState(state, state + ONE_READ)) {
        break;
      }
    }
    // A writer is never first: an await gives up its read holds, and another reader is first then.
    if (readHolds(state) == 0 && writeHolds(state) == 0 && number != ThreadNumbers.NONE) {
      first = number;
    } else if (first == number) {
      firstReentries++;
    } else {
      others.add(me, number);
      if ((state & BIASED) == 0 && writeHolds(state) == 0 && ++collisions >= collisionsPerLook) {
        biasIfDue();
      }
    }
    return true;
  }

  private void releaseOtherCounted(long number) {
    if (first == number) {
      firstReentries--;
    } else if (!others.remove(Thread.currentThread(), number)) {
      throw new IllegalMonitorStateException("this thread does not hold the read lock");
    }
    uncount(getState());
  }

  /** Takes one read hold from the state, which is likely to be {@code state}. */
  private void uncount(long state) {
    while (!compareAndSetState(state, state - ONE_READ)) {
      state = getState();
    }
    if (readHolds(state) == 1 && writeHolds(state) == 0) {
      releaseShared(0);
    }
  }

  private int countedHolds(Thread thread, long number) {
    return (first == number ? 1 + firstReentries : 0) + others.holds(thread, number);
  }

  private boolean readerMustQueue() {
    if (fair) {
      return hasQueuedPredecessors();
    }
    Thread next = getFirstQueuedThread();
    return next != null && next != knownReader && !isQueuedReader(next);
  }

  private boolean isQueuedReader(Thread thread) {
    if (!queuedReaders.contains(thread)) {
      return false;
    }
    knownReader = thread;
    if (!queuedReaders.contains(thread)) {
      knownReader = null; // It has left, perhaps without seeing that write.
    }
    return true;
  }

  private void leaveQueuedReaders() {
    Thread me = Thread.currentThread();
    queuedReaders.remove(me);
    if (knownReader == me) {
      knownReader = null;
    }
  }

  /** A writer in the queue is woken when the counted readers have left, and revokes again. */
  private void biasIfDue() {
    collisions = 0;
    if (!readerMustQueue() && System.nanoTime() - inhibitUntil >= 0) {
      long bias = BIASED | (nextBias() & MAX_HOLDS);
      long state;
      do {
        state = getState();
      } while ((state & BIASED) == 0
          && !compareAndSetState(state, readHolds(state) * ONE_READ | bias));
    }
  }

  private boolean scanFindsReader() {
    long start = System.nanoTime();
    boolean found = table.hasReader(key);
    long end = System.nanoTime();
    inhibitUntil = end + INHIBITION * Math.min(end - start, LONGEST_SCAN_NANOS);
    return found;
  }

  private static int readHolds(long state) {
    return (int) (state >>> HOLD_BITS) & MAX_HOLDS;
  }

  private static int writeHolds(long state) {
    return (state & TABLE_IN_USE) != 0 ? 0 : (int) state & MAX_HOLDS;
  }

  private static void requireRoom(int holds) {
    if (holds == MAX_HOLDS) {
      throw new Error("Maximum lock count exceeded");
    }
  }
}
