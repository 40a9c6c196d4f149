package io.rmrscope.locks;

import io.rmrscope.locks.Accounting.Uncounted;

/**
 * A two-process lock whose P is a cache line that is local to the process. A passage makes 5 remote
 * references alone and at most 10 under {@code dsm}.
 */
final class SpinPairLock extends PairLock {
  /** One process's P. Written by its owner and its rival. The owner spins on it. */
  static final class Spin extends Local {
    volatile byte p;

    Spin(int process) {
      super(process);
    }
  }

  private final Waits waits;
  @Uncounted private final Spin[] spins;

  /** Creates a lock with spin variables of its own. */
  SpinPairLock(Waits waits, int processes) {
    this(waits, spins(processes));
  }

  /**
   * Creates a lock on {@code spins}, which it may share only with locks that no process of its own
   * ever uses, such as the others on its level of a tree.
   */
  SpinPairLock(Waits waits, Spin[] spins) {
    this.waits = waits;
    this.spins = spins;
  }

  static Spin[] spins(int processes) {
    return Local.fill(new Spin[processes], Spin::new);
  }

  @Override
  byte getP(int side, int p) {
    return spins[p].p;
  }

  @Override
  void setP(int side, int p, byte value) {
    spins[p].p = value;
  }

  @Override
  void tell(int side, int p, byte news) {
    setP(side, p, news);
    waits.wake(p);
  }

  @Override
  void await(int side, int p, byte news) {
    Spin mine = spins[p];
    for (int round = 0; mine.p < news; round++) {
      waits.pause(p, round);
    }
  }
}
