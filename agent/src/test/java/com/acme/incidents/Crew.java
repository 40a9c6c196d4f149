package com.acme.incidents;

import java.io.IOException;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Starts the threads of an incident, and keeps them in step. */
public final class Crew {
  /** With this property the threads are virtual. */
  public static final String VIRTUAL = "virtual";

  interface Step {
    void run() throws Exception;
  }

  private Crew() {}

  /** A daemon. If it throws, the program ends with a failure. */
  static Thread start(String name, Step step) {
    Runnable guarded =
        () -> {
          try {
            step.run();
          } catch (Exception | Error e) {
            Thread.currentThread().getThreadGroup().uncaughtException(Thread.currentThread(), e);
            Runtime.getRuntime().halt(1);
          }
        };
    Thread thread = Boolean.getBoolean(VIRTUAL) ? virtual(guarded) : new Thread(guarded);
    thread.setName(name);
    thread.setDaemon(true);
    thread.start();
    return thread;
  }

  static Thread virtual(Runnable work) {
    try {
      Object builder = Thread.class.getMethod("ofVirtual").invoke(null);
      return (Thread)
          Class.forName("java.lang.Thread$Builder")
              .getMethod("unstarted", Runnable.class)
              .invoke(builder, work);
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException(e);
    }
  }

  static List<Thread> start(String name, int count, Step step) {
    return IntStream.range(0, count).mapToObj(i -> start(name + "-" + i, step)).toList();
  }

  /** Returns once each thread sleeps or is blocked. */
  static List<Thread> asleep(List<Thread> threads) throws InterruptedException {
    for (Thread thread : threads) {
      while (thread.getState() == Thread.State.RUNNABLE) {
        Thread.sleep(1);
      }
    }
    return threads;
  }

  static void join(List<Thread> threads) throws InterruptedException {
    for (Thread thread : threads) {
      thread.join();
    }
  }

  /** Runs the steps at once, each on a thread of its own. */
  static void together(Step... steps) throws InterruptedException {
    join(Stream.of(steps).map(step -> start("scene", step)).toList());
  }

  static void meet(CountDownLatch all) throws InterruptedException {
    all.countDown();
    all.await();
  }

  static void forever() throws InterruptedException {
    new CountDownLatch(1).await();
  }

  /** Prints "ready", and waits for a line on standard input. */
  static void ready() throws IOException {
    System.out.println("ready");
    int next;
    do {
      next = System.in.read();
    } while (next != '\n' && next >= 0);
  }
}
