package com.acme.lines;

import java.util.concurrent.atomic.AtomicIntegerArray;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;

/**
 * Two threads take turns, each with a lock of its own, whose words lie at known distances. With the
 * property {@code collect}, the heap is collected now and then.
 */
@SuppressWarnings("LockNotBeforeTry") // Nothing comes between the two calls.
public final class KnownDistances {
  public static final int TURNS = 200;
  public static final int COLLECTIONS = 3;

  /** Of any three small objects in a row, two are in one line. This has that many several times. */
  public static final int ROW = 12;

  /** Its first two bytes are in one line, since a line starts at an even address. */
  private final byte[] bytes = new byte[512];

  private final AtomicIntegerArray atomics = new AtomicIntegerArray(3);

  private final Lock firstByte = new ByteLock(bytes, 0);
  private final Lock secondByte = new ByteLock(bytes, 1);
  private final Lock farByte = new ByteLock(bytes, 200);
  private final Lock otherFarByte = new ByteLock(bytes, 400);
  private final Lock atomicRow = new AtomicsLock(atomics, 0, 2);
  private final Lock atomicBetween = new AtomicsLock(atomics, 1, 1);
  private final Lock firstStatic = new FirstStatic();
  private final Lock secondStatic = new SecondStatic();
  private final Lock common = new ReentrantLock();
  private final Lock[] small = new Lock[ROW];
  private final Lock[] padded = new Lock[ROW];
  private int turn;

  private KnownDistances() {
    for (int i = 0; i < ROW; i++) {
      small[i] = new Small();
    }
    for (int i = 0; i < ROW; i++) {
      padded[i] = new Padded();
    }
  }

  public static void main(String[] args) throws InterruptedException {
    KnownDistances app = new KnownDistances();
    Turns.take(TURNS, app::first, app::second);
  }

  private void first() {
    if (Boolean.getBoolean("collect") && turn++ % (TURNS / COLLECTIONS + 1) == 10) {
      System.gc();
    }
    pass(firstByte, farByte, atomicRow, firstStatic, common);
    everyOther(0);
  }

  private void second() {
    pass(secondByte, otherFarByte, atomicBetween, secondStatic, common);
    everyOther(1);
  }

  private void everyOther(int from) {
    for (int i = from; i < ROW; i += 2) {
      pass(small[i], padded[i]);
    }
  }

  private static void pass(Lock... locks) {
    for (Lock lock : locks) {
      lock.lock();
      lock.unlock();
    }
  }

  private static final class ByteLock extends WordLock {
    private final byte[] bytes;
    private final int index;

    ByteLock(byte[] bytes, int index) {
      this.bytes = bytes;
      this.index = index;
    }

    @Override
    void write(int value) {
      bytes[index] = (byte) value;
    }
  }

  private static final class AtomicsLock extends WordLock {
    private final AtomicIntegerArray words;
    private final int one;
    private final int other;

    AtomicsLock(AtomicIntegerArray words, int one, int other) {
      this.words = words;
      this.one = one;
      this.other = other;
    }

    @Override
    void write(int value) {
      words.set(one, value);
      words.set(other, value);
    }
  }

  private static final class FirstStatic extends WordLock {
    @Override
    void write(int value) {
      firstFlag = (byte) value;
    }
  }

  private static final class SecondStatic extends WordLock {
    @Override
    void write(int value) {
      secondFlag = (byte) value;
    }
  }

  @SuppressWarnings("unused")
  private static class Small extends WordLock {
    volatile int word;

    @Override
    void write(int value) {
      word = value;
    }
  }

  @SuppressWarnings({"unused", "MultiVariableDeclaration"})
  private static final class Padded extends Small {
    long p0, p1, p2, p3, p4, p5, p6, p7, p8, p9, p10, p11, p12, p13, p14, p15;
  }
}
