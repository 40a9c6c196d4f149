package io.rmrscope.probe;

import java.util.Arrays;
import jdk.internal.misc.Unsafe;
import jdk.internal.vm.annotation.ForceInline;

/**
 * The two tables that an untraced passage reads. A loaded class cannot gain a field, so they stand
 * in for a field of the lock and a few fields of the thread.
 *
 * <p>A lock's identity hash picks its <em>cell</em>, which holds a lane number and a count of pins.
 * A thread's id picks its <em>row</em>, which holds a countdown for each lane and a count of
 * threads being traced. A pinned cell shows the lane {@link #STOP}, which sends every acquire and
 * release to the slow path. Sharing a cell or row costs time but never a count, because the slow
 * path looks up the real lock and thread.
 *
 * <p>Each instruction here delays the lock's CAS, which waits for all that came before it. So
 * indexes are single bytes where they can be, which need no mask, and are used unchecked.
 */
final class SamplingTables {
  static final int ROW_COUNT = 256;
  static final int LANE_COUNT = 256;

  /** A cell names the first of this many lanes, and the kind of acquire picks among them. */
  static final int LANE_GROUP = 4;

  /** The group of lanes whose countdowns are always 0. */
  private static final int STOP = 0;

  /** The place in a row of its count of traced threads, beside the lanes that are used most. */
  private static final int TRACED = STOP + LANE_GROUP;

  /** The first lane that counts, which every cell has at the start. */
  static final int FIRST_LANE = TRACED + LANE_GROUP;

  /** A cell's lowest byte is the lane that it shows. Above that are its own group, and its pins. */
  private static final int GROUP_SHIFT = 8;

  private static final int PIN = 1 << 14;

  private static final Unsafe U = Unsafe.getUnsafe();
  private static final long THREAD_ID = U.objectFieldOffset(Thread.class, "tid");
  private static final long ROW_OF_THREAD = THREAD_ID + (U.isBigEndian() ? Long.BYTES - 1 : 0);
  private static final long LOWEST_BYTE = U.isBigEndian() ? Integer.BYTES - 1 : 0;
  private static final int[] CELLS = new int[Header.DIGESTS];

  /** Countdowns are plain and racy: two threads of a row rarely run at the same instant. */
  static final int[] ROWS = new int[rowAt(ROW_COUNT)];

  private SamplingTables() {}

  /** Opens everything for good, for exact mode, or starts again with nothing open. */
  static void reset(boolean open) {
    Arrays.fill(CELLS, cell(FIRST_LANE, open ? 1 : 0));
    Arrays.fill(ROWS, 0);
    for (int row = 0; row < ROW_COUNT; row++) {
      ROWS[rowAt(row) + TRACED] = open ? 1 : 0;
    }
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
    if ((op & Op.UNTRACED) != 0) {
      return false;
    }
    long lane = shownLane(lock);
    return lane == STOP || --ROWS[row() + (int) lane + laneOf(0, op)] < 0;
  }

  /** Counts an acquire that need not take the slow path, or else returns false. */
  @ForceInline
  static boolean letsAcquire(Object lock, int op) {
    long row = rowOffset();
    if (!Header.seemsToShowDigest(lock) || isTraced(row)) {
      return false;
    }
    long countdown = row + Memory.offsetOfInt(laneAt(Header.seemingDigest(lock)) + laneOf(0, op));
    int left = U.getInt(ROWS, countdown);
    if (left <= 0) {
      return false;
    }
    U.putInt(ROWS, countdown, left - 1);
    return true;
  }

  @ForceInline
  static boolean stopsRelease(Object lock, int op) {
    if ((op & Op.UNTRACED) != 0) {
      return false;
    }
    int header = Header.of(lock);
    return !Header.showsDigest(header) || laneAt(Header.digest(header)) == STOP;
  }

  /** Locks that have no hash yet share the first cell. One whose hash is hidden is stopped. */
  @ForceInline
  private static long shownLane(Object lock) {
    int header = Header.of(lock);
    return Header.showsDigest(header) ? laneAt(Header.digest(header)) : STOP;
  }

  @ForceInline
  private static long laneAt(long digest) {
    return U.getByte(CELLS, Memory.offsetOfInt(digest) + LOWEST_BYTE) & 0xffL;
  }

  @ForceInline
  static int rowNumber() {
    return U.getByte(Thread.currentThread(), ROW_OF_THREAD) & 0xff;
  }

  /** The index of the first lane of the calling thread's row. */
  @ForceInline
  static int row() {
    return rowAt(rowNumber());
  }

  @ForceInline
  static int rowAt(int number) {
    return number * LANE_COUNT;
  }

  /** The same in bytes. */
  @ForceInline
  private static long rowOffset() {
    long number = U.getByte(Thread.currentThread(), ROW_OF_THREAD) & 0xffL;
    return number * (LANE_COUNT * Integer.BYTES);
  }

  /** The lane of the locks with this hash, pinned or not. */
  static int laneOfHash(int hash) {
    return ownLane(CELLS[Header.digestOfHash(hash)]);
  }

  /**
   * Readers and writers count apart, since they go to different recorders. So do single attempts:
   * one that fails is often followed by an acquire that waits, and must not stand for it.
   */
  @ForceInline
  static int laneOf(int group, int op) {
    return group + ((op & Op.SHARED) == 0 ? 0 : 1) + ((op & Op.TRIES_ONCE) == 0 ? 0 : 2);
  }

  /** True if the calling thread is being traced, and sometimes if it is not. */
  @ForceInline
  static boolean mayBeTraced() {
    return isTraced(rowOffset());
  }

  @ForceInline
  private static boolean isTraced(long row) {
    return U.getInt(ROWS, row + Memory.offsetOfInt(TRACED)) != 0;
  }

  /** Says that the calling thread begins to be traced, with 1, or ceases, with -1. */
  static void addTraced(int threads) {
    U.getAndAddInt(ROWS, rowOffset() + Memory.offsetOfInt(TRACED), threads);
  }

  /** A release in flight at a reset can take the count below 0, which pins the cell too. */
  static void addPins(int hash, int pins) {
    long offset = Memory.offsetOfInt(Header.digestOfHash(hash));
    int old;
    do {
      old = U.getIntVolatile(CELLS, offset);
    } while (!U.compareAndSetInt(CELLS, offset, old, cell(ownLane(old), pinsOf(old) + pins)));
  }

  /** Leaves the first cell in the lane of unknown locks, as it stands for most of them. */
  static void setLane(int hash, int lane) {
    if (Header.digestOfHash(hash) == 0) {
      return;
    }
    long offset = Memory.offsetOfInt(Header.digestOfHash(hash));
    int old;
    do {
      old = U.getIntVolatile(CELLS, offset);
    } while (ownLane(old) != lane
        && !U.compareAndSetInt(CELLS, offset, old, cell(lane, pinsOf(old))));
  }

  private static int cell(int lane, int pins) {
    int counted = pins * PIN;
    return counted | (lane / LANE_GROUP) << GROUP_SHIFT | (counted == 0 ? lane : STOP);
  }

  private static int ownLane(int cell) {
    return ((cell & (PIN - 1)) >> GROUP_SHIFT) * LANE_GROUP;
  }

  private static int pinsOf(int cell) {
    return Math.floorDiv(cell, PIN);
  }
}
