package com.acme.host;

import io.rmrscope.counting.app.LateLocks;
import java.lang.reflect.Constructor;
import java.util.concurrent.TimeUnit;

/** Loads a lock class while the agent's thread is weaving another, and then makes such a lock. */
public final class BusyWeaver {
  private BusyWeaver() {}

  public static void main(String[] args) throws Exception {
    PluginLoader first = new PluginLoader();
    first.closed = true;
    first.loadClass(HungWeaver.class.getName() + "$PluginBase");
    first.loadClass(HungWeaver.class.getName() + "$PluginLock");
    first.keptWaiting.await();

    PluginLoader second = new PluginLoader();
    second.closed = true;
    second.loadClass(LateLocks.class.getName() + "$PluginLeftBase");
    Constructor<?> maker =
        second.loadClass(LateLocks.class.getName() + "$PluginLeft").getConstructor();
    first.reopened.countDown();
    System.out.println("the agent's thread came " + second.keptWaiting.await(1, TimeUnit.SECONDS));
    Object unused = maker.newInstance();
    second.reopened.countDown();
  }
}
