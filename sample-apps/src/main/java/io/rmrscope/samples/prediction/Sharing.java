package io.rmrscope.samples.prediction;

import io.rmrscope.locks.Locks;
import java.util.Arrays;
import java.util.concurrent.atomic.AtomicIntegerArray;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;
import java.util.concurrent.locks.ReentrantReadWriteLock;
import java.util.concurrent.locks.StampedLock;
import java.util.function.IntFunction;
import java.util.function.Supplier;

/** The workloads: each is a way for two threads to share a set of locks, and hardly ever wait. */
enum Sharing {
  STRIPES_TIGHT("ReentrantLock stripes side by side, tight loop", Sharing::reentrant, Pick.OWN, 0),
  STRIPES("ReentrantLock stripes side by side", Sharing::reentrant, Pick.OWN, Sharing.WORK),
  SLOTS_TIGHT("Spin locks in one array, tight loop", () -> slots(2), Pick.OWN, 0),
  SLOTS("Spin locks in one array", () -> slots(2), Pick.OWN, Sharing.WORK),
  READERS_TIGHT("ReentrantReadWriteLock readers, tight loop", Sharing::readLock, Pick.ANY, 0),
  READERS("ReentrantReadWriteLock readers", Sharing::readLock, Pick.ANY, Sharing.WORK),
  STAMPED_TIGHT("StampedLock readers, tight loop", Sharing::stamped, Pick.ANY, 0),
  STAMPED("StampedLock readers", Sharing::stamped, Pick.ANY, Sharing.WORK),
  SELDOM("Readers that share one lock in eight", Sharing::readLocks, Pick.SELDOM, Sharing.WORK),
  REENTRANT("Any of 32 ReentrantLocks", Sharing::reentrant, Pick.ANY, Sharing.WORK),
  TTAS("Any of 32 ttas locks", () -> library("ttas"), Pick.ANY, Sharing.WORK),
  MCS("Any of 32 mcs locks", () -> library("mcs"), Pick.ANY, Sharing.WORK),
  CLH("Any of 32 clh locks", () -> library("clh"), Pick.ANY, Sharing.WORK),
  KESSELS("Any of 32 kessels locks", () -> library("kessels"), Pick.ANY, Sharing.WORK),
  TREE("Any of 32 yang-anderson locks", () -> library("yang-anderson"), Pick.ANY, Sharing.WORK),
  GENERIC("Any of 32 generic-cc locks", () -> library("generic-cc"), Pick.ANY, Sharing.WORK),
  ADAPTIVE("Any of 32 adaptive-l locks", () -> library("adaptive-l"), Pick.ANY, Sharing.WORK),
  SRSW("Any of 32 srsw locks", () -> library("srsw"), Pick.ANY, Sharing.WORK);

  /** Which of the set a thread takes. */
  enum Pick {
    /** Every other one, so that each lock has one taker. */
    OWN,
    /** The set's first lock one time in eight, and else one of the thread's own, far apart. */
    SELDOM,
    ANY;

    /** The index of {@code thread}'s {@code choice}, in a set of so many {@code locks}. */
    int of(int thread, int choice, int locks) {
      return switch (this) {
        case OWN -> (choice % locks & ~1) + thread;
        case SELDOM -> choice % 8 == 0 ? 0 : (thread + 1) * locks / 3;
        case ANY -> choice % locks;
      };
    }
  }

  /** Steps of arithmetic between two passages: some hundreds of nanoseconds. */
  private static final int WORK = 100;

  private static final int LOCKS = 32;
  private static final int MAX_THREADS = 4;

  final String title;
  final Pick pick;
  final int work;

  @SuppressWarnings("ImmutableEnumChecker") // None has any state.
  private final Supplier<Lock[]> locks;

  Sharing(String title, Supplier<Lock[]> locks, Pick pick, int work) {
    this.title = title;
    this.locks = locks;
    this.pick = pick;
    this.work = work;
  }

  Lock[] newLocks() {
    return locks.get();
  }

  private static Lock[] reentrant() {
    return row(LOCKS, i -> new ReentrantLock());
  }

  private static Lock[] slots(int count) {
    AtomicIntegerArray words = new AtomicIntegerArray(count);
    return row(count, slot -> new SlotLock(words, slot));
  }

  private static Lock[] readLock() {
    return row(1, i -> new ReentrantReadWriteLock().readLock());
  }

  private static Lock[] readLocks() {
    return row(LOCKS, i -> new ReentrantReadWriteLock().readLock());
  }

  private static Lock[] stamped() {
    return row(1, i -> new StampedLock().asReadLock());
  }

  private static Lock[] library(String algorithm) {
    return row(LOCKS, i -> Locks.create(algorithm, MAX_THREADS));
  }

  private static Lock[] row(int count, IntFunction<Lock> maker) {
    Lock[] locks = new Lock[count];
    Arrays.setAll(locks, maker);
    return locks;
  }
}
