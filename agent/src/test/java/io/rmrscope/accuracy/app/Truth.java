package io.rmrscope.accuracy.app;

import io.rmrscope.accuracy.app.Plan.Use;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.Serializable;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.LongAdder;
import org.HdrHistogram.AtomicHistogram;
import org.HdrHistogram.Histogram;

/**
 * What a workload measured of one entry. Threads add to it without taking any lock.
 *
 * @param waited time waited
 * @param doubtful time in calls during which a rival was at the lock, but is not known to have been
 *     in the way: the thread may have waited, or only lost the CPU
 * @param waits from each successful acquire call to its return, with whatever the agent's probes
 *     took
 * @param sureWaits the same, but 0 for each that is not known to have met a rival
 */
public record Truth(
    LockKind kind,
    Plan.Idiom idiom,
    boolean shared,
    LongAdder waited,
    LongAdder doubtful,
    Histogram waits,
    Histogram sureWaits,
    Histogram holds)
    implements Serializable {

  static Truth empty(Use use, boolean shared) {
    return new Truth(
        use.kind(),
        use.idiom(),
        shared,
        new LongAdder(),
        new LongAdder(),
        times(),
        times(),
        times());
  }

  private static Histogram times() {
    return new AtomicHistogram(TimeUnit.HOURS.toNanos(1), 2);
  }

  void passage(long waitNanos, boolean metRival, long holdNanos) {
    sureWaits.recordValue(metRival ? waitNanos : 0);
    waits.recordValue(waitNanos);
    holds.recordValue(holdNanos);
  }

  public long acquisitions() {
    return holds.getTotalCount();
  }

  public long leastWaited() {
    return waited.sum();
  }

  public long mostWaited() {
    return waited.sum() + doubtful.sum();
  }

  static void write(List<Truth> truths, Path file) throws IOException {
    try (ObjectOutputStream out = new ObjectOutputStream(Files.newOutputStream(file))) {
      out.writeObject(truths.toArray(Truth[]::new));
    }
  }

  public static List<Truth> read(Path file) {
    try (ObjectInputStream in = new ObjectInputStream(Files.newInputStream(file))) {
      return List.of((Truth[]) in.readObject());
    } catch (IOException | ClassNotFoundException e) {
      throw new AssertionError(e);
    }
  }
}
