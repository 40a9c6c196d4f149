package io.rmrscope.samples.demo;

import io.rmrscope.samples.Threads;
import java.util.concurrent.locks.ReentrantLock;

/** An incident: requests stall, because a refresh calls a slow service with their lock held. */
final class ExchangeRates {
  private static final int REQUEST_THREADS = 8;
  private static final long REQUEST_MILLIS = 2;
  private static final long FETCH_MILLIS = 200;
  private static final long REFRESH_MILLIS = 300;

  private final ReentrantLock lock = new ReentrantLock();
  private double rate = 1;

  private ExchangeRates() {}

  /** Takes the seconds to run, and then {@code fixed} for the program without the fault. */
  public static void main(String[] args) throws Exception {
    Deadline deadline = Deadline.in(args[0]);
    boolean fixed = args.length > 1 && args[1].equals("fixed");
    ExchangeRates rates = new ExchangeRates();
    Threads.together(
        1 + REQUEST_THREADS,
        thread -> thread == 0 ? rates.keepFresh(deadline, fixed) : rates.serve(deadline));
  }

  private long serve(Deadline deadline) throws InterruptedException {
    long cents = 0;
    while (!deadline.passed()) {
      cents += convert(100);
      Thread.sleep(REQUEST_MILLIS);
    }
    return cents;
  }

  private long keepFresh(Deadline deadline, boolean fixed) throws InterruptedException {
    while (!deadline.passed()) {
      Thread.sleep(REFRESH_MILLIS);
      if (fixed) {
        refreshOutsideTheLock();
      } else {
        refresh();
      }
    }
    return 0;
  }

  private long convert(long cents) {
    lock.lock();
    try {
      return Math.round(cents * rate);
    } finally {
      lock.unlock();
    }
  }

  private void refresh() throws InterruptedException {
    lock.lock();
    try {
      rate = fetchRate();
    } finally {
      lock.unlock();
    }
  }

  private void refreshOutsideTheLock() throws InterruptedException {
    double fetched = fetchRate();
    lock.lock();
    try {
      rate = fetched;
    } finally {
      lock.unlock();
    }
  }

  /** Stands for a call to another service. */
  private static double fetchRate() throws InterruptedException {
    Thread.sleep(FETCH_MILLIS);
    return 1 + Math.random() / 10;
  }
}
