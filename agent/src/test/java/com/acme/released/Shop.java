package com.acme.released;

import io.rmrscope.locks.Locks;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReadWriteLock;
import java.util.concurrent.locks.ReentrantLock;
import java.util.concurrent.locks.ReentrantReadWriteLock;
import java.util.function.BooleanSupplier;

/**
 * The program behind every release's recorded reports. New reports of it are compared with those,
 * so its locks must keep their names and their counts.
 */
public final class Shop {
  private static final int ROUNDS = 4;
  private static final int PASSAGES = 5000;

  /** Each round ends with two more passages: a holder's, and that of the thread it holds up. */
  public static final int STOCK_ACQUISITIONS = ROUNDS * (PASSAGES + 2);

  private final ReentrantLock stock = new ReentrantLock();
  private final ReadWriteLock prices = new ReentrantReadWriteLock();
  private final Lock orders = Locks.create("mcs", 2);

  /** A second lock to swap, which passes the limit {@code maxSwaps=1}. */
  private final Lock returns = new ReentrantLock();

  /** Set by the customer once it has been refused, and cleared by the holder. */
  private volatile boolean refused;

  private Shop() {}

  /** Starts and ends when standard input says so, with a line or by closing. */
  public static void main(String[] args) throws IOException, InterruptedException {
    pauseAt("ready");
    Shop shop = new Shop();
    for (int round = 0; round < ROUNDS; round++) {
      Thread trader = new Thread(shop::trade, "trader");
      trader.start();
      trader.join();
      shop.stall();
      shop.block();
    }
    pauseAt("traded");
  }

  private void trade() {
    for (Lock lock : List.of(stock, prices.readLock(), prices.writeLock(), orders, returns)) {
      for (int i = 0; i < PASSAGES; i++) {
        pass(lock);
      }
    }
  }

  /** Makes a reentry, a failed acquire, a stall and a hand-over. */
  private void stall() throws InterruptedException {
    Thread customer = new Thread(this::buy, "customer");
    stock.lock();
    try {
      pass(stock);
      refused = false;
      holdUp(customer, () -> refused && customer.getState() == Thread.State.WAITING);
    } finally {
      stock.unlock();
    }
    customer.join();
  }

  private void buy() {
    if (stock.tryLock()) {
      throw new IllegalStateException("two threads hold the lock");
    }
    refused = true;
    pass(stock);
  }

  private void block() throws InterruptedException {
    Thread clerk = new Thread(this::count, "clerk");
    synchronized (this) {
      holdUp(clerk, () -> clerk.getState() == Thread.State.BLOCKED);
    }
    clerk.join();
  }

  private synchronized void count() {}

  private static void holdUp(Thread waiter, BooleanSupplier waiting) throws InterruptedException {
    waiter.start();
    while (!waiting.getAsBoolean()) {
      Thread.sleep(1);
    }
    Thread.sleep(30);
  }

  @SuppressWarnings("LockNotBeforeTry") // Nothing runs under the lock.
  private static void pass(Lock lock) {
    lock.lock();
    lock.unlock();
  }

  private static void pauseAt(String word) throws IOException {
    System.out.println(word);
    int next;
    do {
      next = System.in.read();
    } while (next != '\n' && next >= 0);
  }
}
