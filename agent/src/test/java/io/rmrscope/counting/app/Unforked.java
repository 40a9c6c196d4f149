package io.rmrscope.counting.app;

/** Gives the agent time to fork the JDK's locks, and prints whether it has. */
public final class Unforked {
  private Unforked() {}

  public static void main(String[] args) throws InterruptedException {
    Thread.sleep(1_500);
    System.out.println(Forked.isForked());
  }
}
