package io.rmrscope.locks;

import static io.rmrscope.locks.Algorithm.NONE;

/**
 * Yang and Anderson's lock for two sides, from reads and writes alone. A subclass says where the
 * variables P are kept: {@link SpinPairLock} gives each a cache line, while {@link RowPairLock} and
 * {@link LeanPairLock} save space for algorithms that need N or more such locks.
 *
 * <p>Any process may play a side, one at a time, and only after the last one's whole exit section.
 */
abstract class PairLock extends Padded implements Tree.Node {
  // Numbers are those of Figure 1 in Yang and Anderson, "A Fast, Scalable Mutual Exclusion
  // Algorithm". Every access is volatile: the proof assumes sequential consistency.

  static final byte WAITING = 0;
  private static final byte RIVAL_WROTE_T = 1;
  private static final byte RIVAL_LEFT = 2;

  /** Makes {@code locks} locks that share their per-process storage. */
  interface Family {
    PairLock[] create(Waits waits, int locks, int processes);
  }

  /** C[0] and C[1]: the process that plays each side. Written by that process. */
  private volatile int c0 = NONE;

  private volatile int c1 = NONE;

  /** The tie-breaker. Written by both sides, and the later writer waits. */
  private volatile int t;

  @Override
  public final void acquire(int side, int p) {
    setC(side, p); // 4
    t = p; // 5
    setP(side, p, WAITING); // 6
    int rival = side == 0 ? c1 : c0; // 7
    if (rival != NONE && t == p) { // 8, 9
      if (getP(1 - side, rival) == WAITING) { // 10
        tell(1 - side, rival, RIVAL_WROTE_T); // 11
      }
      await(side, p, RIVAL_WROTE_T); // 12
      if (t == p) { // 13
        await(side, p, RIVAL_LEFT); // 14
      }
    }
  }

  @Override
  public final void release(int side, int p) {
    setC(side, NONE); // 17
    int rival = t; // 18
    if (rival != p) { // 19
      tell(1 - side, rival, RIVAL_LEFT); // 20
    }
  }

  private void setC(int side, int value) {
    if (side == 0) {
      c0 = value;
    } else {
      c1 = value;
    }
  }

  /** Reads P of process {@code p}, which plays {@code side}. */
  abstract byte getP(int side, int p);

  abstract void setP(int side, int p, byte value);

  /** Sets a rival's P, and ends its wait. */
  abstract void tell(int side, int p, byte news);

  /** Waits until the caller's own P is at least {@code news}. */
  abstract void await(int side, int p, byte news);
}
