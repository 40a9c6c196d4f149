package io.rmrscope.samples.demo;

import io.rmrscope.samples.Threads;
import java.util.concurrent.locks.ReentrantLock;

/**
 * Threads that hold one lock for a few microseconds, and work as long outside it. The JDK's lock
 * puts them to sleep, and often stands free while the next one wakes.
 */
final class OrderBook {
  private static final int THREADS = 8;
  private static final int STEPS = 1_200;

  private final ReentrantLock lock = new ReentrantLock();
  private long book;

  private OrderBook() {}

  /** Takes the seconds to run. */
  public static void main(String[] args) throws Exception {
    Deadline deadline = Deadline.in(args[0]);
    OrderBook orders = new OrderBook();
    Threads.together(THREADS, thread -> orders.trade(thread, deadline));
  }

  private long trade(int thread, Deadline deadline) {
    long order = thread + 1L;
    while (!deadline.passed()) {
      order = Arithmetic.steps(order, STEPS);
      match(order);
    }
    return order;
  }

  private void match(long order) {
    lock.lock();
    try {
      book = Arithmetic.steps(book ^ order, STEPS);
    } finally {
      lock.unlock();
    }
  }
}
