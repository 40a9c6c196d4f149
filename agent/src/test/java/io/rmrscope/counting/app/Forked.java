package io.rmrscope.counting.app;

import java.util.concurrent.locks.AbstractQueuedSynchronizer;

/** Runs the program that the property {@code main} names, once the JDK's locks have forked. */
public final class Forked {
  public static final String COPIES = "java.util.concurrent.locks.RmrscopeTraced";

  /** Other lock code calls the copies whether it is traced or not. */
  @SuppressWarnings("serial")
  private static final class Witness extends AbstractQueuedSynchronizer {
    private boolean calledByCopy;

    boolean callsCopies() {
      acquire(1);
      return calledByCopy;
    }

    @Override
    protected boolean tryAcquire(int unused) {
      calledByCopy = new Throwable().getStackTrace()[1].getClassName().equals(COPIES);
      return true;
    }
  }

  private Forked() {}

  public static void main(String[] args) throws Exception {
    while (!isForked()) {
      Thread.sleep(10);
    }
    Class.forName(System.getProperty("main"))
        .getMethod("main", String[].class)
        .invoke(null, (Object) args);
  }

  static boolean isForked() {
    return new Witness().callsCopies();
  }
}
