package io.rmrscope.probe;

import java.util.Arrays;
import jdk.internal.misc.Unsafe;
import jdk.internal.vm.annotation.ForceInline;

/**
 * The two tables that an untraced passage reads. A loaded class cannot gain a field, so they stand
 * in for a field of the lock and a few fields of the thread.
 *
 * <p>A lock's identity hash picks its <em>cell</em>, which holds a lane number and a count of pins.
 * A pinned cell sends every acquire and release to the slow path. A thread's id picks its
 * <em>row</em>, which holds a countdown for each lane and a count of threads being traced. Sharing
 * a cell or row costs time but never a count, because the slow path looks up the real lock and
 * thread.
 */
final class Gate {
  static final int ROW_COUNT = 256;
  static final int ROW_SIZE = 256;

  /** A cell names the first of this many lanes, and the kind of acquire picks among them. */
  static final int LANE_GROUP = 4;

  static final int LANE_COUNT = ROW_SIZE - LANE_GROUP;

  private static final int PIN = 256;

  /** This comes just before a row's first lanes, which are the most used. */
  private static final int TRACED = -1;

  /** The middle of an array, so that nothing else shares its cache line. */
  private static final int ANY = 32;

  private static final Unsafe U = Unsafe.getUnsafe();
  private static final long THREAD_ID = U.objectFieldOffset(Thread.class, "tid");

  private static final int[] CELLS = new int[Header.DIGESTS];

  /** How many threads are being traced. */
  private static final int[] ANY_TRACED = new int[2 * ANY];

  /** Countdowns are plain and racy: two threads of a row rarely run at the same instant. */
  static final int[] ROWS = new int[rowAt(ROW_COUNT)];

  private Gate() {}

  /** Opens everything for good, for exact mode, or starts again with nothing open. */
  static void reset(boolean open) {
    Arrays.fill(CELLS, open ? PIN : 0);
    Arrays.fill(ROWS, 0);
    for (int row = 0; row < ROW_COUNT; row++) {
      ROWS[rowAt(row) + TRACED] = open ? 1 : 0;
    }
    ANY_TRACED[ANY] = open ? 1 : 0;
    U.fullFence();
  }

  /** Read from the field, because {@code getId} can be overridden. */
  @ForceInline
  static long threadId() {
    return idOf(Thread.currentThread());
  }

  @ForceInline
  static long idOf(Thread thread) {
    return U.getLong(thread, THREAD_ID);
  }

  /** Counts an acquire, and returns whether it must take the slow path. */
  @ForceInline
  static boolean stopsAcquire(Object lock, int op) {
    int cell = cellOf(lock);
    return isPinned(cell) || --ROWS[row() + laneOf(cell, op)] < 0;
  }

  @ForceInline
  static boolean stopsRelease(Object lock) {
    return isPinned(cellOf(lock));
  }

  @ForceInline
  static int rowNumber() {
    return (int) threadId() & (ROW_COUNT - 1);
  }

  /** The index of the first lane of the calling thread's row. */
  @ForceInline
  static int row() {
    return rowAt(rowNumber());
  }

  @ForceInline
  static int rowAt(int number) {
    return number * ROW_SIZE - TRACED;
  }

  /**
   * Locks that have no hash yet share the first cell. One whose hash is hidden counts as pinned.
   */
  @ForceInline
  static int cellOf(Object lock) {
    long header = Header.of(lock);
    return Header.showsDigest(header)
        ? U.getInt(CELLS, Memory.offsetOfInt(Header.digest(header)))
        : PIN;
  }

  @ForceInline
  static int cell(int hash) {
    return CELLS[Header.digestOfHash(hash)];
  }

  /** True for a negative count too, which a release in flight at a reset can leave. */
  @ForceInline
  static boolean isPinned(int cell) {
    return (cell & -PIN) != 0;
  }

  /**
   * Where in {@link #ROWS} an unpinned cell's countdown is. The sums are in longs and unchecked,
   * because each instruction between the cell's load and the countdown's delays the lock's CAS.
   */
  @ForceInline
  static long countdown(int row, int cell) {
    return Memory.offsetOfInt((long) row + cell);
  }

  @ForceInline
  static int left(long countdown) {
    return U.getInt(ROWS, countdown);
  }

  @ForceInline
  static void countDown(long countdown) {
    U.putInt(ROWS, countdown, left(countdown) - 1);
  }

  @ForceInline
  static int laneOf(int cell) {
    return cell & (PIN - 1);
  }

  /**
   * Readers and writers count apart, since they go to different accounts. So do single attempts:
   * one that fails is often followed by an acquire that waits, and must not stand for it.
   */
  @ForceInline
  static int laneOf(int cell, int op) {
    return laneOf(cell) + ((op & Op.SHARED) == 0 ? 0 : 1) + ((op & Op.TRIES_ONCE) == 0 ? 0 : 2);
  }

  /** All that is inlined at an access, which keeps the compiler's work on lock code small. */
  @ForceInline
  static boolean anyTraced() {
    return ANY_TRACED[ANY] != 0;
  }

  /** True if the calling thread is being traced, and sometimes if it is not. */
  @ForceInline
  static boolean mayBeTraced() {
    return anyTraced() && isTraced(row());
  }

  @ForceInline
  static boolean isTraced(int row) {
    return ROWS[row + TRACED] != 0;
  }

  static void addTraced(int row, int threads) {
    U.getAndAddInt(ROWS, Memory.offsetOfInt(row + TRACED), threads);
    U.getAndAddInt(ANY_TRACED, Memory.offsetOfInt(ANY), threads);
  }

  static void addPins(int hash, int pins) {
    U.getAndAddInt(CELLS, Memory.offsetOfInt(Header.digestOfHash(hash)), pins * PIN);
  }

  /** Leaves the first cell in the lane of unknown locks, as it stands for most of them. */
  static void setLane(int hash, int lane) {
    if (Header.digestOfHash(hash) == 0) {
      return;
    }
    long offset = Memory.offsetOfInt(Header.digestOfHash(hash));
    int cell;
    do {
      cell = U.getIntVolatile(CELLS, offset);
    } while (laneOf(cell) != lane
        && !U.compareAndSetInt(CELLS, offset, cell, cell - laneOf(cell) + lane));
  }
}
