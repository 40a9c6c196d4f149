package io.rmrscope.counting.app;

import java.lang.management.ManagementFactory;
import java.lang.management.ThreadInfo;
import java.util.Arrays;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;

/**
 * Catches a thread in the agent's recording code, many times, and prints how often it had a lock.
 */
public final class Observed {
  static final Lock tiny = new ReentrantLock();

  private Observed() {}

  public static void main(String[] args) {
    Thread worker = new Thread(() -> Threads.pass(tiny, Integer.MAX_VALUE), "worker");
    worker.setDaemon(true);
    worker.start();
    int recording = 0;
    int recordingWithLock = 0;
    int withLock = 0;
    while (recording < 30 || withLock < 30) {
      for (ThreadInfo thread : ManagementFactory.getThreadMXBean().dumpAllThreads(false, true)) {
        if (thread.getThreadName().equals("worker")) {
          boolean records =
              Arrays.stream(thread.getStackTrace())
                  .anyMatch(frame -> frame.getClassName().endsWith(".BatchRecorder"));
          boolean holds = thread.getLockedSynchronizers().length > 0;
          recording += records ? 1 : 0;
          withLock += holds ? 1 : 0;
          recordingWithLock += records && holds ? 1 : 0;
        }
      }
    }
    System.out.println("recording with the lock " + recordingWithLock);
  }
}
