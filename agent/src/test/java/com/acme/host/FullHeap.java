package com.acme.host;

import java.util.List;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.LockSupport;
import java.util.concurrent.locks.ReentrantLock;
import java.util.stream.Collectors;

/**
 * Fills its heap to the last byte, lets go, and carries on. It halts, so no exit can mend things.
 */
public final class FullHeap {
  private static Object[] ballast;

  private final Lock after = new ReentrantLock();

  private record Point(int x, String name) {}

  public static void main(String[] args) {
    if (Boolean.getBoolean("settled")) {
      Steps.awaitReport("format");
    }
    rest(1_000_000); // So that resting needs no memory later.
    for (int size = 1 << 14; size > 0; size /= 8) {
      try {
        while (true) {
          Object[] link = new Object[size];
          link[0] = ballast;
          ballast = link;
        }
      } catch (OutOfMemoryError full) {
        // A smaller piece may still fit.
      }
    }
    rest(1_000_000_000);
    ballast = null;
    System.gc(); // A collection that began a moment ago would still find the heap full.

    System.out.println(new Point(1, "a").equals(new Point(1, "a")));
    System.out.println(
        List.of("a b".split("\\s+")).stream().map(s -> s + 1).collect(Collectors.joining()));
    Steps.take(new FullHeap().after, 500);
    Steps.awaitReport("FullHeap.after");
    Runtime.getRuntime().halt(0);
  }

  private static void rest(long nanos) {
    long end = System.nanoTime() + nanos;
    do {
      LockSupport.parkNanos(nanos / 10);
    } while (System.nanoTime() - end < 0);
  }
}
