package com.acme.incidents;

import java.util.concurrent.Semaphore;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;

/** Holders and owners that are easy to lose track of, or to take for another. */
public final class LookAlikes {
  public static final int REQUESTS = 25;

  private static final Semaphore onceHandedOn = new Semaphore(1);
  private static final Semaphore amongSignals = new Semaphore(1);

  private static final Semaphore alsoAPart = new Semaphore(1);

  @SuppressWarnings("serial")
  private static final class OnSemaphore extends ReentrantLock {
    @Override
    public void lock() {
      alsoAPart.acquireUninterruptibly();
    }

    @Override
    public void unlock() {
      alsoAPart.release();
    }
  }

  private static final class Account {
    final Lock lock = new ReentrantLock();

    @SuppressWarnings("unused") // The agent reads it.
    final String name;

    Account(String name) {
      this.name = name;
    }

    void payTo(Account payee) throws InterruptedException {
      payee.lock.lock();
      try {
        Thread.sleep(10);
      } finally {
        payee.lock.unlock();
      }
      Thread.sleep(1);
    }
  }

  private LookAlikes() {}

  public static void main(String[] args) throws InterruptedException {
    Account shop = new Account("shop");
    Crew.together(
        () -> Crew.join(Crew.start("customer", 4, () -> shopAt(shop))),
        () -> Crew.join(Crew.start("once", 3, LookAlikes::handOnOnce)),
        LookAlikes::directlyAndInALock,
        () -> Crew.join(Crew.start("caller", 3, LookAlikes::callOut)));
  }

  private static void shopAt(Account shop) throws InterruptedException {
    Account customer = new Account("customer");
    shop.payTo(customer);
    for (int i = 0; i < 2 * REQUESTS; i++) {
      customer.payTo(shop);
    }
  }

  private static void handOnOnce() throws InterruptedException {
    onceHandedOn.acquire();
    Crew.start("task", onceHandedOn::release).join();
    for (int i = 0; i < REQUESTS; i++) {
      onceHandedOn.acquire();
      slowCall();
      onceHandedOn.release();
      Thread.sleep(1);
    }
  }

  @SuppressWarnings("LockNotBeforeTry") // Nothing comes between the calls.
  private static void directlyAndInALock() throws InterruptedException {
    Lock whole = new OnSemaphore();
    for (int i = 0; i < REQUESTS; i++) {
      alsoAPart.acquire();
      alsoAPart.release();
      whole.lock();
      whole.unlock();
    }
  }

  private static void slowCall() throws InterruptedException {
    Thread.sleep(30);
  }

  private static void callOut() throws InterruptedException {
    for (int i = 0; i < REQUESTS; i++) {
      amongSignals.acquire();
      awaitReplies();
      amongSignals.release();
      Thread.sleep(1);
    }
  }

  /** More signals than a thread can remember holds. */
  private static void awaitReplies() throws InterruptedException {
    for (int i = 0; i < 10; i++) {
      Semaphore reply = new Semaphore(0);
      reply.release();
      reply.acquire();
    }
    slowCall();
  }
}
