package io.rmrscope.findings;

import io.rmrscope.locks.Locks;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;

/**
 * One lock for each finding. Threads meet by signals and not by luck, so a busy machine changes how
 * long this takes but not what it shows.
 */
final class Workloads {
  private static final int WAITERS = 12;

  /** With so many waiters this is a burst, which matters however long the run takes. */
  private static final int HOLD_MILLIS = 150;

  private final AtomicInteger spins = new AtomicInteger();
  private final Lock spinning = new TestAndSetLock(spins::incrementAndGet);
  private final Lock localSpin = Locks.create("mcs", WAITERS + 1);
  private final Lock slowButAlone = new ReentrantLock();
  private final Lock slow = new ReentrantLock();
  private final Lock mostlyQuick = new ReentrantLock();
  private final Lock stalledOnce = new ReentrantLock();
  private final Lock barelyUsed = new ReentrantLock();
  private final Lock refusing = new ReentrantLock();
  private final ReentrantLock across = new ReentrantLock(true);
  private final ReentrantLock within = new ReentrantLock(true);

  private interface Task {
    void run() throws Exception;
  }

  /** Given two CPUs, it runs the workloads that pin threads, and otherwise the rest. */
  public static void main(String[] cpus) throws Exception {
    Workloads workloads = new Workloads();
    if (cpus.length == 2) {
      takeTurns(workloads.across, cpus[0], cpus[1]);
      takeTurns(workloads.within, cpus[0], cpus[0]);
    } else {
      workloads.runUnpinned();
      waitForMonitors();
    }
  }

  private void runUnpinned() throws Exception {
    holdUp(spinning, WAITERS, this::outlastSpins);
    holdUp(localSpin, WAITERS, () -> Thread.sleep(HOLD_MILLIS));
    holdUp(slow, WAITERS, () -> Thread.sleep(HOLD_MILLIS));
    for (int i = 0; i < 10; i++) {
      holding(slowButAlone, () -> Thread.sleep(5));
    }
    for (int i = 0; i < 1_000; i++) {
      holding(mostlyQuick, () -> {});
    }
    holdUp(mostlyQuick, WAITERS, () -> Thread.sleep(HOLD_MILLIS));
    holdUp(stalledOnce, 1, () -> Thread.sleep(1_100));
    // A lock that is only ever tried in vain has no passage to judge.
    barelyUsed.lock();
    start(() -> beRefused(barelyUsed, 1)).join();
    holding(refusing, () -> start(() -> beRefused(refusing, 200)).join());
  }

  /** A loader that is not parallel capable locks itself in {@code loadClass}. */
  private static void waitForMonitors() throws Exception {
    ClassLoader loader = new ClassLoader() {};
    block(loader, () -> loader.loadClass("java.lang.String"));
    List<String> guarded = new ArrayList<>();
    block(
        guarded,
        () -> {
          synchronized (guarded) {
            guarded.add("entered");
          }
        });
  }

  private static void block(Object monitor, Task entering) throws InterruptedException {
    List<Thread> waiters = new ArrayList<>();
    synchronized (monitor) {
      for (int i = 0; i < WAITERS; i++) {
        waiters.add(start(entering));
      }
      while (!waiters.stream().allMatch(waiter -> waiter.getState() == Thread.State.BLOCKED)) {
        Thread.sleep(1);
      }
      Thread.sleep(400);
    }
    for (Thread waiter : waiters) {
      waiter.join();
    }
  }

  private void outlastSpins() throws InterruptedException {
    while (spins.get() < 300 * WAITERS) {
      Thread.sleep(1);
    }
    Thread.sleep(HOLD_MILLIS);
  }

  private static void beRefused(Lock lock, int times) {
    for (int i = 0; i < times; i++) {
      if (lock.tryLock()) {
        throw new AssertionError("took a held lock");
      }
    }
  }

  /** Keeps {@code count} threads waiting for {@code lock} while {@code meanwhile} runs. */
  private static void holdUp(Lock lock, int count, Task meanwhile) throws Exception {
    List<Thread> waiters = new ArrayList<>();
    CountDownLatch running = new CountDownLatch(count);
    Task waiter =
        () -> {
          running.countDown();
          holding(lock, () -> Thread.sleep(1));
        };
    holding(
        lock,
        () -> {
          for (int i = 0; i < count; i++) {
            waiters.add(start(waiter));
          }
          running.await();
          meanwhile.run();
        });
    for (Thread each : waiters) {
      each.join();
    }
  }

  /** Two pinned threads pass a fair lock back and forth, each letting go once the other queues. */
  private static void takeTurns(ReentrantLock lock, String cpu, String otherCpu) throws Exception {
    AtomicInteger playing = new AtomicInteger(2);
    Task turn =
        () -> {
          while (!lock.hasQueuedThreads() && playing.get() == 2) {
            Thread.sleep(1);
          }
          Thread.sleep(1);
        };
    List<Thread> players = new ArrayList<>();
    for (String each : List.of(cpu, otherCpu)) {
      players.add(
          start(
              () -> {
                pinTo(each);
                for (int i = 0; i < 75; i++) {
                  holding(lock, turn);
                }
                playing.decrementAndGet();
              }));
    }
    for (Thread player : players) {
      player.join();
    }
  }

  private static void pinTo(String cpu) throws IOException, InterruptedException {
    String tid = Files.readSymbolicLink(Path.of("/proc/thread-self")).getFileName().toString();
    if (new ProcessBuilder("taskset", "-pc", cpu, tid).inheritIO().start().waitFor() != 0) {
      throw new IOException("taskset failed");
    }
  }

  private static void holding(Lock lock, Task task) throws Exception {
    lock.lock();
    try {
      task.run();
    } finally {
      lock.unlock();
    }
  }

  private static Thread start(Task task) {
    Thread thread =
        new Thread(
            () -> {
              try {
                task.run();
              } catch (Exception | AssertionError e) {
                System.err.println(e);
                Runtime.getRuntime().halt(1);
              }
            });
    thread.start();
    return thread;
  }
}
