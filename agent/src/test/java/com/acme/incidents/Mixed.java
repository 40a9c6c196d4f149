package com.acme.incidents;

import ch.qos.logback.classic.LoggerContext;
import ch.qos.logback.core.OutputStreamAppender;
import ch.qos.logback.core.encoder.EchoEncoder;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.Semaphore;
import java.util.concurrent.locks.LockSupport;

/** Waits that are easy to miss or to miscount, and idleness that is easy to take for waiting. */
public final class Mixed {
  public static final int APPENDERS = 20;
  public static final int SLOW_APPENDER = 13;
  public static final int NOTIFIED = 30;
  public static final long HELD_MILLIS = 500;
  public static final int PERMITS_TAKEN = 1000;

  private static final Semaphore items = new Semaphore(0);
  private static final Semaphore resized = new Resizable();
  private static final Semaphore inFlight = new Semaphore(1);
  private static final Semaphore quiet = new Semaphore(3);
  private static final BlockingQueue<String> tasks = new LinkedBlockingQueue<>();
  private static final Object bell = new Object();

  private static boolean rung;

  @SuppressWarnings("serial")
  private static final class Resizable extends Semaphore {
    Resizable() {
      super(0);
    }
  }

  private static final class SlowPipe extends OutputStream {
    @Override
    public void write(int b) {}

    @Override
    public void write(byte[] bytes, int offset, int length) {
      LockSupport.parkNanos(5_000_000);
    }
  }

  private Mixed() {}

  public static void main(String[] args) throws Exception {
    Crew.together(Mixed::idle, Mixed::permits, Mixed::handedOff, Mixed::notified, Mixed::appenders);
  }

  private static void idle() throws InterruptedException {
    List<Thread> idle = new ArrayList<>(Crew.start("consumer", 4, () -> items.acquire()));
    idle.addAll(Crew.start("worker", 4, () -> tasks.take()));
    Crew.asleep(idle);
    Thread.sleep(HELD_MILLIS);
    items.release(4);
    tasks.addAll(List.of("a", "b", "c", "d"));
    Crew.join(idle);
  }

  private static void permits() throws InterruptedException {
    for (int i = 0; i < PERMITS_TAKEN; i++) {
      quiet.acquire(2);
      if (quiet.tryAcquire(2)) {
        throw new IllegalStateException("there are only three");
      }
      quiet.release(2);
    }
    resized.release();
    resized.acquire();
    List<Thread> waiter = Crew.asleep(Crew.start("resized", 1, () -> resized.acquire()));
    Thread.sleep(HELD_MILLIS);
    resized.release();
    Crew.join(waiter);
  }

  /** This thread takes each permit, but it is another that works with it and gives it back. */
  private static void handedOff() throws InterruptedException {
    for (int i = 0; i < 11; i++) {
      inFlight.acquire();
      Crew.start(
          "task",
          () -> {
            Thread.sleep(HELD_MILLIS / 10);
            inFlight.release();
          });
    }
  }

  /** They are blocked from the notification on, though they have not left {@code wait}. */
  private static void notified() throws InterruptedException {
    CountDownLatch inside = new CountDownLatch(NOTIFIED);
    List<Thread> listeners = Crew.start("listener", NOTIFIED, () -> listen(inside));
    inside.await();
    synchronized (bell) {
      rung = true;
      bell.notifyAll();
      long start = System.nanoTime();
      Thread.sleep(2 * HELD_MILLIS);
      System.out.println("waited bell " + NOTIFIED * (System.nanoTime() - start));
    }
    Crew.join(listeners);
  }

  private static void listen(CountDownLatch inside) throws InterruptedException {
    synchronized (bell) {
      inside.countDown();
      while (!rung) {
        bell.wait();
      }
    }
  }

  private static void appenders() throws InterruptedException {
    LoggerContext context = new LoggerContext();
    List<OutputStreamAppender<String>> appenders = new ArrayList<>();
    for (int i = 0; i < APPENDERS; i++) {
      OutputStreamAppender<String> appender = new OutputStreamAppender<>();
      appender.setContext(context);
      appender.setName("appender-" + i);
      appender.setEncoder(new EchoEncoder<>());
      appender.setOutputStream(
          i == SLOW_APPENDER ? new SlowPipe() : OutputStream.nullOutputStream());
      appender.start();
      appenders.add(appender);
    }
    Crew.join(Crew.start("request", 4, () -> log(appenders)));
  }

  private static void log(List<OutputStreamAppender<String>> appenders)
      throws InterruptedException {
    for (int i = 0; i < 60; i++) {
      appenders.forEach(appender -> appender.doAppend("event"));
      Thread.sleep(1);
    }
  }
}
