package io.rmrscope.report;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * One lock whose algorithms took turns. In each round every algorithm had one turn, in random
 * order, so a round is a paired sample.
 *
 * @param algorithms the labels of the lock's entries, the baseline first
 * @param turnNanos how long a turn was meant to last
 * @param rounds each with one sample for each of {@code algorithms}, in that order
 * @param pattern that of the {@code swap} option, where it is known
 */
public record Turns(
    String lock,
    List<String> algorithms,
    long turnNanos,
    List<List<Sample>> rounds,
    @Nullable String pattern) {

  /** With no pattern known. */
  public Turns(String lock, List<String> algorithms, long turnNanos, List<List<Sample>> rounds) {
    this(lock, algorithms, turnNanos, rounds, null);
  }

  /** The algorithm of the entry that has the moments after a change, which count for no side. */
  public static final String BETWEEN_TURNS = "between-turns";

  /**
   * One algorithm's turn, or its turns in neighbouring rounds that were joined. Null is unknown.
   *
   * @param nanos the length that was counted
   */
  public record Sample(
      long nanos,
      @Nullable Long acquisitions,
      long waitedNanos,
      @Nullable Long waitP99Nanos,
      @Nullable Long holdP50Nanos) {}

  /** The algorithm that a label stands for: one that is named again is {@code jdk.2}. */
  public static String algorithmOf(String label) {
    return label.replaceFirst("\\.\\d+$", "");
  }

  /** Puts together the rounds in which one lock had the same algorithms. */
  public static List<Turns> joined(List<Turns> all) {
    Map<List<Object>, Turns> joined = new LinkedHashMap<>();
    for (Turns turns : all) {
      joined.merge(List.of(turns.lock, turns.algorithms), turns, Turns::followedBy);
    }
    return List.copyOf(joined.values());
  }

  private Turns followedBy(Turns later) {
    List<List<Sample>> both = new ArrayList<>(rounds);
    both.addAll(later.rounds);
    return new Turns(
        lock, algorithms, Math.max(turnNanos, later.turnNanos), List.copyOf(both), pattern);
  }

  /** The same lock and algorithms, with other rounds. */
  public Turns with(List<List<Sample>> others) {
    return new Turns(lock, algorithms, turnNanos, others, pattern);
  }

  Turns named(String name) {
    return new Turns(name, algorithms, turnNanos, rounds, pattern);
  }
}
