package io.rmrscope.accuracy.app;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;

/**
 * All that a seed decides about a workload. A seed gives the same plan on every JDK, except that
 * JDK 17 has fewer, platform threads in place of virtual ones.
 *
 * @param skew the exponent of Zipf's law, by which threads choose among the locks
 * @param algorithm of the library's lock
 */
public record Plan(
    long seed,
    int threads,
    boolean virtual,
    List<Use> locks,
    double skew,
    String algorithm,
    List<Phase> phases) {

  public static final long NANOS = MILLISECONDS.toNanos(2_000);

  private static final int MAX_THREADS = 5_000;
  private static final int MAX_PLATFORM_THREADS = 300;
  private static final List<String> ALGORITHMS =
      List.of("mcs", "mcs", "clh", "chen-huang", "ticket", "ttas");

  /** How a workload tells waiting from losing the CPU in an acquire that met no one. */
  public enum Idiom {
    /** An attempt that cannot wait comes first, and the clock starts when it has failed. */
    TRY_FIRST,
    /** One call, as in most programs. It counts if a rival was at the lock in the meantime. */
    PLAIN
  }

  /**
   * How one lock is used.
   *
   * @param readShare of its acquires
   * @param signals whether threads also await and signal a condition of it
   */
  public record Use(LockKind kind, Idiom idiom, double readShare, boolean signals) {}

  public static Plan of(long seed) {
    // Random's first values are alike for neighbouring seeds.
    Random random = new Random(new SplittableRandom(seed).nextLong());
    int wanted = (int) logUniform(random, 1, MAX_THREADS + 1);
    boolean virtual =
        (random.nextInt(3) == 0 || wanted > MAX_PLATFORM_THREADS)
            && Runtime.version().feature() >= 21;
    return new Plan(
        seed,
        virtual ? wanted : Math.min(wanted, MAX_PLATFORM_THREADS),
        virtual,
        locks(random),
        random.nextDouble(0.5, 2.5),
        ALGORITHMS.get(random.nextInt(ALGORITHMS.size())),
        phases(random, wanted));
  }

  static long logUniform(Random random, long least, long bound) {
    return (long) (least * StrictMath.pow((double) bound / least, random.nextDouble()));
  }

  /** In one plan of eight, no thread can keep another out. */
  private static List<Use> locks(Random random) {
    List<LockKind> kinds = new ArrayList<>(List.of(LockKind.values()));
    if (random.nextInt(8) == 0) {
      kinds.removeIf(LockKind::excludes);
    }
    Collections.shuffle(kinds, random);
    return kinds.stream().limit(random.nextInt(3, 8)).map(kind -> use(random, kind)).toList();
  }

  private static Use use(Random random, LockKind kind) {
    Idiom idiom = kind.excludes() && random.nextBoolean() ? Idiom.TRY_FIRST : Idiom.PLAIN;
    double readShare =
        switch (kind) {
          case READ_WRITE, STAMPED -> random.nextDouble(0.3, 0.99);
          case READ_ONLY, STAMPED_READ_ONLY -> 1;
          default -> 0;
        };
    boolean signals = idiom == Idiom.TRY_FIRST && kind != LockKind.STAMPED && random.nextBoolean();
    return new Use(kind, idiom, readShare, signals);
  }

  private static List<Phase> phases(Random random, int threads) {
    List<Phase.Kind> kinds = new ArrayList<>(List.of(Phase.Kind.values()));
    kinds.addAll(List.of(Phase.Kind.FAST, Phase.Kind.SLOW));
    Collections.shuffle(kinds, random);
    double[] lengths = random.doubles(random.nextInt(2, 7), 1, 6).toArray();
    double total = 0;
    for (double length : lengths) {
      total += length;
    }
    List<Phase> phases = new ArrayList<>();
    double end = 0;
    for (int i = 0; i < lengths.length; i++) {
      end += lengths[i];
      phases.add(Phase.of(random, kinds.get(i), (long) (NANOS * (end / total)), threads));
    }
    return List.copyOf(phases);
  }

  /** The phase at this time since the start, or null after the last. */
  Phase phaseAt(long nanos) {
    for (Phase phase : phases) {
      if (nanos < phase.endNanos()) {
        return phase;
      }
    }
    return null;
  }

  /** One line, for a table. */
  public String summary() {
    return "%d %s threads, %s"
        .formatted(
            threads, virtual ? "virtual" : "platform", phases.stream().map(Phase::kind).toList());
  }
}
