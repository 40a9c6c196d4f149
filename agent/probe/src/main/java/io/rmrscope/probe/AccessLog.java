package io.rmrscope.probe;

import jdk.internal.vm.annotation.DontInline;
import org.jspecify.annotations.Nullable;

/**
 * The accesses of one passage, a word each. Sorting them by variable waits until the lock has been
 * released, and is then done once for a whole run of like passages. Not thread-safe.
 */
public class AccessLog {
  private static final int CAPACITY = 32;

  /** A word is a variable's number above these. The lowest bit is set for a write. */
  static final int DSM_BIT = 1;

  static final int CC_BIT = 2;
  static final int LINE_BIT = 3;
  static final int INFERRED_BIT = 4;
  static final int SEVERAL_BIT = 5;
  private static final int FLAG_BITS = 6;

  public long dsm;
  public long cc;
  public long line;
  public long unresolved;
  public long accesses;

  private final int[] words = new int[CAPACITY];
  private int size;

  /** The accesses that did not fit, such as a spinning waiter's. */
  private @Nullable AccessCounts earlier;

  private boolean overflowed;

  public void clear() {
    dsm = 0;
    cc = 0;
    line = 0;
    unresolved = 0;
    accesses = 0;
    size = 0;
    overflowed = false;
  }

  final void add(int variable, int flags) {
    append(variable << FLAG_BITS | flags);
    dsm += flags >> DSM_BIT & 1;
    cc += flags >> CC_BIT & 1;
    line += flags >> LINE_BIT & 1;
    accesses++;
  }

  public final void addAll(AccessLog other) {
    for (int i = 0; i < other.size; i++) {
      append(other.words[i]);
    }
    if (other.overflowed) {
      overflow().addAll(other.overflow(), 1);
    }
    dsm += other.dsm;
    cc += other.cc;
    line += other.line;
    accesses += other.accesses;
    unresolved += other.unresolved;
  }

  /** True only if both logs hold the same accesses, though not always then. */
  public final boolean repeats(AccessLog other) {
    if (overflowed || other.overflowed || unresolved != other.unresolved || size != other.size) {
      return false;
    }
    // For so few words a loop is quicker than the call in Arrays.equals.
    for (int i = 0; i < size; i++) {
      if (words[i] != other.words[i]) {
        return false;
      }
    }
    return true;
  }

  /** Adds these accesses to {@code sum}, so many times over. */
  public final void addTo(AccessCounts sum, long times) {
    addWordsTo(sum, times);
    if (overflowed) {
      sum.addAll(overflow(), times);
    }
    sum.unresolved += unresolved * times;
  }

  private void append(int word) {
    if (size == CAPACITY) {
      addWordsTo(overflow(), 1);
      size = 0;
    }
    words[size++] = word;
  }

  @DontInline
  private void addWordsTo(AccessCounts sum, long times) {
    for (int i = 0; i < size; i++) {
      sum.add(words[i] >>> FLAG_BITS, words[i], times);
    }
  }

  private AccessCounts overflow() {
    if (earlier == null) {
      earlier = new AccessCounts();
    } else if (!overflowed) {
      earlier.clear();
    }
    overflowed = true;
    return earlier;
  }
}
