package io.rmrscope.samples.overhead.work;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.atomic.LongAdder;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Keeps the locks of many sites busy, from eight threads, with holds of 0.1 to 25 microseconds.
 * Prints the bytes by which the heap has grown for each site, and the acquisitions in all.
 */
public final class ManySites extends ClassLoader {
  private static final String TEMPLATE = Site0000.class.getSimpleName();
  private static final int THREADS = 8;
  private static final int PASSAGES_BETWEEN_NAPS = 16;

  private static volatile boolean done;

  private final String template;

  private ManySites() throws IOException {
    try (InputStream in = Site0000.class.getResourceAsStream(TEMPLATE + ".class")) {
      template = new String(Objects.requireNonNull(in).readAllBytes(), ISO_8859_1);
    }
  }

  /** Takes the number of sites, and the milliseconds to run for. */
  public static void main(String[] args) throws Exception {
    int sites = Integer.parseInt(args[0]);
    ManySites loader = new ManySites();
    Thread.sleep(Math.min(2_000, Long.parseLong(args[1]) / 4)); // An agent is still starting.
    double before = Heap.retainedBytes();
    List<Lock> locks = new ArrayList<>();
    for (int site = 1; site <= sites; site++) {
      String name =
          String.format(Locale.ROOT, "%s.Site%04d", ManySites.class.getPackageName(), site);
      Object made = loader.loadClass(name).getConstructor().newInstance();
      locks.add((Lock) ((Supplier<?>) made).get());
    }
    LongAdder passages = new LongAdder();
    List<Thread> threads = new ArrayList<>();
    for (int i = 0; i < THREADS; i++) {
      threads.add(new Thread(() -> work(locks, passages)));
      threads.get(i).start();
    }
    Thread.sleep(Long.parseLong(args[1]));
    System.out.println((Heap.retainedBytes() - before) / sites);
    done = true;
    for (Thread thread : threads) {
      thread.join();
    }
    System.out.println(passages.sum());
  }

  private static void work(List<Lock> locks, LongAdder passages) {
    ThreadLocalRandom random = ThreadLocalRandom.current();
    while (!done) {
      for (int i = 0; i < PASSAGES_BETWEEN_NAPS; i++) {
        hold(
            locks.get(random.nextInt(locks.size())),
            (long) (100 * Math.pow(250, random.nextDouble())));
      }
      passages.add(PASSAGES_BETWEEN_NAPS);
      LockSupport.parkNanos(1_000_000);
    }
  }

  private static void hold(Lock lock, long nanos) {
    lock.lock();
    try {
      for (long start = System.nanoTime(); System.nanoTime() - start < nanos; ) {
        Thread.onSpinWait();
      }
    } finally {
      lock.unlock();
    }
  }

  @Override
  protected Class<?> findClass(String name) {
    byte[] file = copyAs(name.substring(name.lastIndexOf('.') + 1));
    return defineClass(name, file, 0, file.length);
  }

  /** The agent reads a site's class file for the name of its field. */
  @Override
  public @Nullable InputStream getResourceAsStream(String path) {
    String file = path.substring(path.lastIndexOf('/') + 1);
    return file.matches("Site\\d{4}\\.class")
        ? new ByteArrayInputStream(copyAs(file.substring(0, TEMPLATE.length())))
        : super.getResourceAsStream(path);
  }

  /** A name of the same length leaves the rest of the class file where it is. */
  private byte[] copyAs(String simpleName) {
    return template.replace(TEMPLATE, simpleName).getBytes(ISO_8859_1);
  }
}
