package com.acme;

import io.micrometer.core.instrument.FunctionCounter;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import io.rmrscope.locks.Locks;
import io.rmrscope.micrometer.RmrscopeMetrics;
import java.util.concurrent.locks.Lock;

/** Takes one of the library's locks 1,000 times, and prints the count that the binder gives. */
public final class Main {
  private static final Lock LOCK = Locks.create("mcs", 2);

  public static void main(String[] args) throws InterruptedException {
    MeterRegistry registry = new SimpleMeterRegistry();
    new RmrscopeMetrics().bindTo(registry);
    for (int i = 0; i < 1000; i++) {
      LOCK.lock();
      LOCK.unlock();
    }
    FunctionCounter taken = null;
    while (taken == null) {
      Thread.sleep(500);
      taken = registry.find("rmrscope.lock.acquisitions").tag("algorithm", "mcs").functionCounter();
    }
    System.out.println(taken.count());
  }
}
