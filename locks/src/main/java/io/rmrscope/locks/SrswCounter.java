package io.rmrscope.locks;

import io.rmrscope.locks.Accounting.Uncounted;
import java.util.List;
import java.util.function.LongPredicate;

/**
 * A counter that stays between zero and a limit, by making its callers wait. It is made of an
 * {@link SrswObject}, and so of booleans that each have a single reader and a single writer.
 */
@Uncounted
public final class SrswCounter {
  private final LongPredicate aboveZero;
  private final LongPredicate belowLimit;
  private final SrswObject object;

  /** Creates a counter at zero for {@code processes} processes, which spin and then park. */
  public SrswCounter(int processes, long limit) {
    this(processes, limit, WaitPolicy.SPIN_THEN_PARK);
  }

  /** Creates a counter at zero for {@code processes} processes, which wait as told. */
  public SrswCounter(int processes, long limit, WaitPolicy policy) {
    if (limit < 1) {
      throw new IllegalArgumentException("a counter needs a limit of 1 or more, not " + limit);
    }
    aboveZero = count -> count > 0;
    belowLimit = count -> count < limit;
    int bits = SrswGuard.widthOf(limit);
    object = new SrswObject(processes, bits, 0, List.of(aboveZero, belowLimit), policy);
  }

  /** Waits as process {@code p} until the count is below the limit, adds one, and returns it. */
  public long increment(int p) {
    return object.updateWhen(p, belowLimit, count -> count + 1);
  }

  /** Waits as process {@code p} until the count is above zero, takes one off, and returns it. */
  public long decrement(int p) {
    return object.updateWhen(p, aboveZero, count -> count - 1);
  }

  /** Returns the count, as process {@code p}. */
  public long get(int p) {
    return object.get(p);
  }
}
