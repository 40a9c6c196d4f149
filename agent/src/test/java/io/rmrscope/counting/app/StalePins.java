package io.rmrscope.counting.app;

import java.lang.reflect.Field;
import java.util.Arrays;
import java.util.concurrent.locks.ReentrantLock;

/** Gives every cell of the gate too few pins, and prints the class that refuses an unlock. */
public final class StalePins {
  private StalePins() {}

  public static void main(String[] args) throws Exception {
    Field cells =
        Class.forName("java.util.concurrent.locks.RmrscopeGate").getDeclaredField("CELLS");
    cells.setAccessible(true);
    Arrays.fill((int[]) cells.get(null), -256 * 100);
    ReentrantLock lock = new ReentrantLock();
    Threads.pass(lock, 1_000);
    try {
      lock.unlock();
    } catch (IllegalMonitorStateException e) {
      System.out.println(e.getStackTrace()[0].getClassName());
    }
  }
}
