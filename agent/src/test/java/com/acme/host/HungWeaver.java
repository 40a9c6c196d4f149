package com.acme.host;

import io.rmrscope.counting.app.BareLock;
import java.lang.management.ManagementFactory;
import java.lang.reflect.Constructor;
import java.util.concurrent.locks.Lock;

/** Makes a lock while the agent's thread, weaving its superclass, is stuck in the class loader. */
public final class HungWeaver {
  /** Weaving a class that writes this field takes a look at this file. */
  public static class PluginState {
    public boolean held;
  }

  /** No lock, until a subclass makes it part of one. */
  public static class PluginBase extends PluginState {
    public boolean tryLock() {
      held = true;
      return true;
    }
  }

  public static final class PluginLock extends PluginBase implements BareLock {
    @Override
    public void unlock() {}
  }

  private HungWeaver() {}

  public static void main(String[] args) throws Exception {
    PluginLoader loader = new PluginLoader();
    loader.closed = true;
    loader.loadClass(HungWeaver.class.getName() + "$PluginBase");
    Constructor<?> maker =
        loader.loadClass(HungWeaver.class.getName() + "$PluginLock").getConstructor();
    loader.keptWaiting.await();
    long before = timesParked();
    Lock unused = (Lock) maker.newInstance();
    System.out.println("parked " + (timesParked() - before));
    loader.reopened.countDown();
  }

  @SuppressWarnings("deprecation") // Its successor came in JDK 19.
  private static long timesParked() {
    return ManagementFactory.getThreadMXBean()
        .getThreadInfo(Thread.currentThread().getId())
        .getWaitedCount();
  }
}
