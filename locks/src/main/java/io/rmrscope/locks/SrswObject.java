package io.rmrscope.locks;

import io.rmrscope.locks.Accounting.Acquires;
import io.rmrscope.locks.Accounting.Releases;
import io.rmrscope.locks.Accounting.Uncounted;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.LongPredicate;
import java.util.function.LongUnaryOperator;

/**
 * A shared value with "await B, then S" as one atomic step, made of nothing but booleans that each
 * have a single reader and a single writer. It is Theorem 4.1 of Yang's "Scalable Synchronization
 * in Shared Memory Multiprocessing Systems", and far slower than a {@link Guard}.
 *
 * <pre>{@code
 * LongPredicate positive = permits -> permits > 0;
 * SrswObject semaphore = new SrswObject(4, 8, 2, List.of(positive));
 * semaphore.updateWhen(p, positive, permits -> permits - 1);
 * semaphore.update(p, permits -> permits + 1);
 * }</pre>
 *
 * <p>Processes are numbered from zero, and at most one thread at a time may act as each. A
 * condition must depend on the value alone, because other threads test it on the waiter's behalf.
 * If a condition or an assignment throws, its own process gets the exception and the value stays.
 *
 * <p>A process whose condition stays true gets in, and the one that has waited longest goes first.
 * Every read is local, so an operation makes O(N (log N + bits)) remote references under {@code
 * dsm} however long it waits. Operations do not nest, and their waits cannot be interrupted.
 */
public final class SrswObject {
  /** The most processes. The booleans number some N³ log N, and take about 5 MB at this size. */
  public static final int MAX_PROCESSES = 64;

  /** The widest value, so that every value is a {@code long} of zero or more. */
  public static final int MAX_BITS = 63;

  @SuppressWarnings("UnnecessaryLambda") // Conditions are known by instance.
  private static final LongPredicate ALWAYS = value -> true;

  private final int bits;
  private final List<LongPredicate> conditions;
  private final SrswGuard guard;

  /** Whether each process is in an operation. Private to it, and kept only to refuse misuse. */
  @Uncounted private final boolean[] busy;

  /**
   * Creates an object whose waiters spin and then park.
   *
   * @param processes how many processes use it, 1 to {@link #MAX_PROCESSES}
   * @param bits the width of the value, 1 to {@link #MAX_BITS}
   * @param initial the first value
   * @param conditions every condition that {@link #updateWhen} will be given
   */
  public SrswObject(int processes, int bits, long initial, List<LongPredicate> conditions) {
    this(processes, bits, initial, conditions, WaitPolicy.SPIN_THEN_PARK);
  }

  /** As {@link #SrswObject(int, int, long, List)}, with waiters that wait as told. */
  public SrswObject(
      int processes, int bits, long initial, List<LongPredicate> conditions, WaitPolicy policy) {
    checkSize(processes, MAX_PROCESSES, "processes");
    checkSize(bits, MAX_BITS, "bits");
    this.bits = bits;
    List<LongPredicate> all = new ArrayList<>(conditions);
    all.add(0, ALWAYS);
    this.conditions = List.copyOf(all);
    guard = new SrswGuard(processes, bits, fitting(initial), this.conditions, policy);
    busy = new boolean[processes];
  }

  /** Returns {@code srsw-object}, the name under which the agent reports it. */
  public String algorithm() {
    return "srsw-object";
  }

  /** Returns the value, as process {@code p}. */
  public long get(int p) {
    return update(p, value -> value);
  }

  /** Applies {@code assignment} as process {@code p}, and returns the new value. */
  public long update(int p, LongUnaryOperator assignment) {
    return updateWhen(p, ALWAYS, assignment);
  }

  /**
   * Waits as process {@code p} until {@code condition} holds, applies {@code assignment} in the
   * same step, and returns the new value.
   *
   * @throws IllegalArgumentException if the constructor was not given this condition, or the new
   *     value does not fit
   */
  public long updateWhen(int p, LongPredicate condition, LongUnaryOperator assignment) {
    Objects.requireNonNull(assignment, "assignment");
    int k = conditions.indexOf(Objects.requireNonNull(condition, "condition"));
    if (k < 0) {
      throw new IllegalArgumentException(
          "the condition is none of those that this object was made with; pass the same instance");
    }
    if (p < 0 || p >= busy.length) {
      throw new IllegalArgumentException("process " + p + " is not in 0.." + (busy.length - 1));
    }
    if (busy[p]) {
      throw new IllegalStateException("process " + p + " is in an operation already");
    }
    long value = enter(p, k);
    try {
      if (!condition.test(value)) {
        throw new IllegalStateException("the condition gave two answers for the value " + value);
      }
      value = fitting(assignment.applyAsLong(value));
      return value;
    } finally {
      exit(p, value);
    }
  }

  @Acquires
  private long enter(int p, int k) {
    Accounting.actAs(this, p);
    busy[p] = true;
    return guard.enter(p, k);
  }

  @Releases
  private void exit(int p, long value) {
    Accounting.actAs(this, p);
    guard.exit(p, value);
    busy[p] = false;
  }

  private long fitting(long value) {
    if (value >>> bits != 0) {
      throw new IllegalArgumentException(
          "the value " + value + " is not in 0.." + (-1L >>> (Long.SIZE - bits)));
    }
    return value;
  }

  private static void checkSize(int size, int max, String what) {
    if (size < 1 || size > max) {
      throw new IllegalArgumentException(
          "an srsw object takes 1 to " + max + " " + what + ", not " + size);
    }
  }
}
