package com.acme.lines;

import java.io.IOException;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;
import java.util.concurrent.locks.ReentrantReadWriteLock;

/**
 * Two threads that never wait for each other, on locks that share lines and on their twins that do
 * not: stripes, or with the property {@code readers}, read locks. It runs until it reads a line.
 */
@SuppressWarnings("LockNotBeforeTry") // Nothing comes between the two calls.
public final class NoOneWaits {
  private static final int ROW = 8;

  private final Lock readByBoth = new ReentrantReadWriteLock().readLock();
  private final Lock readByOne = new ReentrantReadWriteLock().readLock();
  private final Lock[] stripes = new Lock[ROW];
  private final Lock[] padded = new Lock[ROW];
  private final Lock[] ofOneThread = new Lock[ROW];

  private NoOneWaits() {
    for (int i = 0; i < ROW; i++) {
      stripes[i] = new ReentrantLock();
    }
    for (int i = 0; i < ROW; i++) {
      padded[i] = new PaddedLock();
    }
    for (int i = 0; i < ROW; i++) {
      ofOneThread[i] = new ReentrantLock();
    }
  }

  public static void main(String[] args) throws IOException {
    NoOneWaits app = new NoOneWaits();
    for (int i = 0; i < 2; i++) {
      int self = i;
      Thread thread =
          new Thread(Boolean.getBoolean("readers") ? () -> app.read(self) : () -> app.stripe(self));
      thread.setDaemon(true);
      thread.start();
    }
    System.out.println("ready");
    System.in.read();
  }

  private void stripe(int self) {
    for (int i = self; ; i = (i + 2) % ROW) {
      pass(stripes[i]);
      pass(padded[i]);
      if (self == 0) {
        pass(ofOneThread[2 + i / 2]);
      }
    }
  }

  private void read(int self) {
    while (true) {
      pass(readByBoth);
      if (self == 0) {
        pass(readByOne);
      }
    }
  }

  private static void pass(Lock lock) {
    lock.lock();
    lock.unlock();
  }

  @SuppressWarnings({"unused", "MultiVariableDeclaration", "serial"})
  private static final class PaddedLock extends ReentrantLock {
    long p0, p1, p2, p3, p4, p5, p6, p7, p8, p9, p10, p11, p12, p13, p14, p15;
  }
}
