package io.rmrscope.counting.app;

import java.lang.reflect.Field;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;

/** Breaks the agent's state, as a bug in the agent might, and goes on using locks. */
public final class Sabotaged {
  static final Lock before = new ReentrantLock();
  static final Lock after = new ReentrantLock();

  private Sabotaged() {}

  public static void main(String[] args) throws Exception {
    Threads.pass(before, 3);
    Class<?> session = Class.forName("java.util.concurrent.locks.RmrscopeSession");
    Field current = session.getDeclaredField("current");
    Field fieldOffsets = session.getDeclaredField("fieldOffsetsByClass");
    current.setAccessible(true);
    fieldOffsets.setAccessible(true);
    fieldOffsets.set(current.get(null), null);
    Threads.pass(after, 3);
    Threads.run(() -> Threads.pass(after, 3));
    System.out.println("done");
  }
}
