package com.acme.host;

import java.io.File;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.LockSupport;

/** What the programs of this package have in common. */
final class Steps {
  static final File REPORT = new File("r.json");

  private Steps() {}

  @SuppressWarnings("LockNotBeforeTry") // The critical section is empty.
  static void take(Lock lock, int times) {
    for (int i = 0; i < times; i++) {
      lock.lock();
      lock.unlock();
    }
  }

  /** Prints {@code word}, and waits for the test to send a line. */
  static void pauseAt(String word) throws IOException {
    System.out.println(word);
    for (int read = 0; read >= 0 && read != '\n'; ) {
      read = System.in.read();
    }
  }

  /** Waits until the agent has written a report that holds {@code text}. */
  static void awaitReport(String text) {
    while (!report().contains(text)) {
      LockSupport.parkNanos(10_000_000);
    }
  }

  private static String report() {
    try (InputStream in = new FileInputStream(REPORT)) {
      return new String(in.readAllBytes(), StandardCharsets.UTF_8);
    } catch (IOException notYet) {
      return "";
    }
  }
}
