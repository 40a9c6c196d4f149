package com.acme.incidents;

/** Keeps one thread out of a monitor for a while. */
public final class OneBlock {
  private OneBlock() {}

  public static void main(String[] args) throws InterruptedException {
    synchronized (OneBlock.class) {
      Crew.asleep(Crew.start("blocked", 1, OneBlock::enter));
      Thread.sleep(200);
    }
  }

  private static synchronized void enter() {}
}
