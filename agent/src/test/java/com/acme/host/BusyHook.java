package com.acme.host;

import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;

/** Has a shutdown hook that outlasts the agent's own, and then takes a lock or halts. */
public final class BusyHook {
  private static final Lock IN_MAIN = new ReentrantLock();
  private static final Lock IN_HOOK = new ReentrantLock();

  private BusyHook() {}

  public static void main(String[] args) {
    Steps.take(IN_MAIN, 7);
    Runtime.getRuntime().addShutdownHook(new Thread(BusyHook::hook));
    if (Boolean.getBoolean("exit")) {
      System.exit(0);
    }
  }

  private static void hook() {
    Steps.awaitReport("IN_MAIN");
    if (Boolean.getBoolean("halt")) {
      Runtime.getRuntime().halt(0);
    }
    Steps.take(IN_HOOK, 500);
  }
}
