package io.rmrscope.swap;

import io.rmrscope.config.Swap;
import io.rmrscope.probe.SwappedLock;
import io.rmrscope.report.Turns;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.List;
import java.util.Random;
import java.util.function.IntSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Whose turn it is, for all the locks of one {@code swap=PATTERN:A/B}. In each round every
 * algorithm, or <em>side</em>, has one turn, in random order. One thread moves it on.
 */
public final class Rotation implements IntSupplier {
  public final String pattern;

  final List<String> algorithms;

  /** What reports call each side, and last the moments that count for none. */
  private final List<String> labels = new ArrayList<>();

  private final Random random = new Random();
  private final Deque<Integer> restOfRound = new ArrayDeque<>();

  private volatile int side;
  private volatile boolean counts;
  private volatile boolean over;

  Rotation(Swap swap) {
    pattern = swap.pattern();
    algorithms = swap.inTurns();
    for (int i = 0; i < algorithms.size(); i++) {
      String algorithm = algorithms.get(i);
      int earlier = Collections.frequency(algorithms.subList(0, i), algorithm);
      labels.add(earlier == 0 ? algorithm : algorithm + "." + (earlier + 1));
    }
    labels.add(Turns.BETWEEN_TURNS);
  }

  /** Null unless {@code lock} is swapped for algorithms that are still taking turns. */
  public static @Nullable Rotation of(Object lock) {
    return SwappedLock.of(lock) instanceof SwappedForTurns swappedLock && !swappedLock.rotation.over
        ? swappedLock.rotation
        : null;
  }

  /** The side whose algorithm the locks are to use. */
  @Override
  public int getAsInt() {
    return side;
  }

  public int sides() {
    return algorithms.size();
  }

  public List<String> labels() {
    return Collections.unmodifiableList(labels);
  }

  /** The index of the label that events count for just now. */
  public int counted() {
    return counts ? side : sides();
  }

  /** Has the locks change to the next side. Nothing counts for it until {@link #beginCounting}. */
  public void change() {
    if (restOfRound.isEmpty()) {
      List<Integer> order = new ArrayList<>();
      for (int i = 0; i < sides(); i++) {
        order.add(i);
      }
      Collections.shuffle(order, random);
      restOfRound.addAll(order);
    }
    counts = false;
    side = restOfRound.remove();
  }

  public void beginCounting() {
    counts = true;
  }

  public boolean isLastOfRound() {
    return restOfRound.isEmpty();
  }

  /** Leaves the locks with the first algorithm for good. */
  public void end() {
    over = true;
    counts = false;
    side = 0;
  }
}
