package io.rmrscope.locks;

import io.rmrscope.locks.Accounting.Uncounted;
import java.util.Arrays;
import java.util.List;

/**
 * One process's private copy of the variables of an {@link SrswMemory}, for the length of one
 * assignment. It reads a variable's bits when they are first needed, and writes only the bits that
 * have changed. Use it only inside the memory's mutex.
 */
@Uncounted
final class SrswDraft {
  /** Where a variable lies among the bits, lowest first. */
  record Span(int first, int width) {}

  private final SrswBits bits;
  private final List<Span> spans;
  private final int p;
  private final boolean[] loaded;
  private final long[] before;
  private final long[] after;

  SrswDraft(SrswBits bits, List<Span> spans, int p) {
    this.bits = bits;
    this.spans = spans;
    this.p = p;
    loaded = new boolean[spans.size()];
    before = new long[spans.size()];
    after = new long[spans.size()];
  }

  /** Returns the variable as the assignment has left it so far. */
  long get(int variable) {
    load(variable);
    return after[variable];
  }

  /** Returns the variable as the assignment found it. */
  long old(int variable) {
    load(variable);
    return before[variable];
  }

  /** The value must fit the variable's width. */
  void set(int variable, long value) {
    load(variable);
    after[variable] = value;
  }

  /** Forgets everything, since others have been inside the mutex. */
  void begin() {
    Arrays.fill(loaded, false);
  }

  /** Writes what has changed, and says whether anything has. */
  boolean publish() {
    boolean changed = false;
    for (int variable = 0; variable < loaded.length; variable++) {
      long flips = loaded[variable] ? before[variable] ^ after[variable] : 0;
      changed |= flips != 0;
      for (; flips != 0; flips &= flips - 1) {
        bits.flip(p, spans.get(variable).first() + Long.numberOfTrailingZeros(flips));
      }
    }
    return changed;
  }

  private void load(int variable) {
    if (loaded[variable]) {
      return;
    }
    Span span = spans.get(variable);
    long value = 0;
    for (int i = 0; i < span.width(); i++) {
      value |= bits.read(p, span.first() + i) ? 1L << i : 0;
    }
    before[variable] = value;
    after[variable] = value;
    loaded[variable] = true;
  }
}
