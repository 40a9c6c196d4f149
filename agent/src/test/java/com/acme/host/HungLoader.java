package com.acme.host;

import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;

/** Takes a lock in a plug-in whose loader never answers, and then one of its own. */
public final class HungLoader {
  private final Lock own = new ReentrantLock();

  public static final class Plugin implements Runnable {
    private final Lock lock = new ReentrantLock();

    @Override
    @SuppressWarnings("LockNotBeforeTry") // The critical section is empty.
    public void run() {
      lock.lock();
      lock.unlock();
    }
  }

  public static void main(String[] args) throws Exception {
    PluginLoader loader = new PluginLoader();
    loader.closed = true;
    Class<?> plugin = loader.loadClass(HungLoader.class.getName() + "$Plugin");
    ((Runnable) plugin.getConstructor().newInstance()).run();
    loader.keptWaiting.await();
    Steps.take(new HungLoader().own, 1);
  }
}
