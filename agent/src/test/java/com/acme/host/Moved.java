package com.acme.host;

import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;

/** Takes a lock, waits to be moved to another CPU, and takes it on a new thread. */
public final class Moved {
  private static final Lock LOCK = new ReentrantLock();

  private Moved() {}

  public static void main(String[] args) throws Exception {
    Steps.take(LOCK, 1);
    Steps.pauseAt("ready");
    Thread other = new Thread(() -> Steps.take(LOCK, 1));
    other.start();
    other.join();
  }
}
