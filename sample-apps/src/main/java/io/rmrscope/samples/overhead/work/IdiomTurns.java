package io.rmrscope.samples.overhead.work;

import java.util.List;
import java.util.StringJoiner;

/** Prints the mean nanoseconds of each idiom for each turn, or of the one that the turn names. */
public final class IdiomTurns {
  private static final int BETWEEN_CLOCK_READS = 2_000;

  private IdiomTurns() {}

  /** Takes no arguments. */
  public static void main(String[] args) throws Exception {
    Commands.obey(
        (millis, words) -> {
          List<Idiom> idioms =
              words.length > 1 ? List.of(Idiom.valueOf(words[1])) : List.of(Idiom.values());
          StringJoiner line = new StringJoiner(" ");
          for (Idiom idiom : idioms) {
            line.add(Double.toString(nanosOf(idiom, millis * 1_000_000 / idioms.size())));
          }
          return line;
        });
  }

  /**
   * The locks are new, since G1 makes the store of an old lock's owner dearer. Which locks are old
   * would otherwise depend on what else the JVM has allocated.
   */
  private static double nanosOf(Idiom idiom, long nanos) throws InterruptedException {
    Guarded data = new Guarded();
    idiom.pass(data, BETWEEN_CLOCK_READS);
    long start = System.nanoTime();
    long passages = 0;
    long now;
    do {
      idiom.pass(data, BETWEEN_CLOCK_READS);
      passages += BETWEEN_CLOCK_READS;
      now = System.nanoTime();
    } while (now - start < nanos);
    return (double) (now - start) / (double) passages;
  }
}
