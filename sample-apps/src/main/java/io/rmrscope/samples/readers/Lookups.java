package io.rmrscope.samples.readers;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.rmrscope.locks.Locks;
import io.rmrscope.samples.Threads;
import java.io.BufferedReader;
import java.io.InputStreamReader;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReadWriteLock;
import java.util.concurrent.locks.ReentrantReadWriteLock;

/**
 * A table under a read-write lock. For each {@link Mix} on standard input it takes one turn, and
 * prints the passages that it made in a second.
 */
final class Lookups {
  private static final int SIZE = 1024;
  private static final int PASSAGES_PER_LOOK = 256;

  private final ReadWriteLock lock;

  /** One cycle through every index, in which a write stores an element anew. */
  private final int[] next = new int[SIZE];

  private Lookups(String algorithm) {
    if (algorithm.equals("jdk")) {
      lock = new ReentrantReadWriteLock();
    } else {
      lock = Locks.readWrite(algorithm);
    }
    for (int i = 0; i < SIZE; i++) {
      next[i] = (5 * i + 1) % SIZE;
    }
  }

  /** Takes {@code jdk} or a name from the library, and the milliseconds in a turn. */
  public static void main(String[] args) throws Exception {
    Lookups lookups = new Lookups(args[0]);
    BufferedReader in = new BufferedReader(new InputStreamReader(System.in, UTF_8));
    for (String line = in.readLine(); line != null; line = in.readLine()) {
      System.out.println(lookups.turn(Mix.parse(line), Long.parseLong(args[1]) * 1_000_000));
    }
  }

  private double turn(Mix mix, long nanos) throws Exception {
    long start = System.nanoTime();
    long passages =
        Threads.together(
            mix.threads(),
            thread -> {
              long made = 0;
              int at = thread % SIZE;
              do {
                at = pass(mix, at);
                made += PASSAGES_PER_LOOK;
              } while (System.nanoTime() - start < nanos);
              return at < 0 ? 0 : made; // Uses the result, so that the loads stay.
            });
    return passages * 1e9 / (System.nanoTime() - start);
  }

  private int pass(Mix mix, int from) {
    ThreadLocalRandom random = ThreadLocalRandom.current();
    int at = from;
    for (int i = 0; i < PASSAGES_PER_LOOK; i++) {
      at =
          random.nextInt(Mix.MILLION) < mix.writesPerMillion()
              ? write(at, mix.steps())
              : read(at, mix.steps());
    }
    return at;
  }

  private int read(int from, int steps) {
    Lock read = lock.readLock();
    read.lock();
    try {
      return follow(from, steps);
    } finally {
      read.unlock();
    }
  }

  private int write(int from, int steps) {
    Lock write = lock.writeLock();
    write.lock();
    try {
      int at = follow(from, steps);
      next[at] = (5 * at + 1) % SIZE;
      return at;
    } finally {
      write.unlock();
    }
  }

  private int follow(int from, int steps) {
    int at = from;
    for (int i = 0; i < steps; i++) {
      at = next[at];
    }
    return at;
  }
}
