package com.acme.lines;

import java.util.concurrent.Semaphore;

/** Two threads that take strict turns. */
final class Turns {
  private Turns() {}

  static void take(int each, Runnable first, Runnable second) throws InterruptedException {
    Semaphore[] may = {new Semaphore(0), new Semaphore(0)};
    Thread[] threads = new Thread[2];
    for (int i = 0; i < 2; i++) {
      int self = i;
      threads[i] =
          new Thread(
              () -> {
                for (int turn = 0; turn < each; turn++) {
                  may[self].acquireUninterruptibly();
                  (self == 0 ? first : second).run();
                  may[1 - self].release();
                }
              });
      threads[i].start();
    }
    may[0].release();
    threads[0].join();
    threads[1].join();
  }
}
