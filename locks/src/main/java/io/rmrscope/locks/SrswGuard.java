package io.rmrscope.locks;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.LongPredicate;

/**
 * Conditional mutual exclusion over one value, written in the "S" and "await B" of an {@link
 * SrswMemory}. A passage makes four of those operations, or six if its condition is false at first.
 */
final class SrswGuard {
  /*
   * Lemma 4.1 and Figure 4.3 in Yang, "Scalable Synchronization in Shared Memory Multiprocessing
   * Systems". As in Guard, process p is i = p + 1, and statement 15 counts modulo N + 1.
   *
   * Statements with no wait between them are one assignment. B[i] is the number of a condition on
   * the value, so that whoever leaves can test it. "Head = ticket" is one condition for each ticket.
   */

  private static final int END = 0;

  /** What statement 3 returns for a false condition. No value is negative. */
  private static final long LISTED = -1;

  // The variables' numbers. Pred, Suc and B follow, each with N + 1 elements.
  private static final int VALUE = 0;
  private static final int COUNT = 1;
  private static final int HEAD = 2;
  private static final int TURN = 3;
  private static final int ARRAYS = 4;

  private final int tickets;
  private final List<LongPredicate> conditions;
  private final SrswMemory memory;

  /** Variables start at zero, so VALUE holds the exclusive or of the value and this. */
  private final long initial;

  SrswGuard(
      int processes, int bits, long initial, List<LongPredicate> conditions, WaitPolicy policy) {
    this.tickets = processes + 1;
    this.conditions = conditions;
    this.initial = initial;
    int[] widths = new int[ARRAYS + 3 * tickets];
    Arrays.fill(widths, widthOf(processes));
    widths[VALUE] = bits;
    Arrays.fill(widths, b(0), widths.length, widthOf(conditions.size() - 1));
    List<SrswMemory.Condition> awaited = new ArrayList<>();
    for (int ticket = 0; ticket < tickets; ticket++) {
      awaited.add(equal(HEAD, ticket));
    }
    for (int i = 1; i <= processes; i++) {
      awaited.add(equal(TURN, i));
    }
    memory = new SrswMemory(processes, widths, awaited, policy);
  }

  /** Returns the bits that 0 to {@code max} need. */
  static int widthOf(long max) {
    return Long.SIZE - Long.numberOfLeadingZeros(max);
  }

  /** Returns the value, with {@code p} alone inside, once condition {@code k} holds or throws. */
  long enter(int p, int k) {
    int i = p + 1;
    int ticket = (int) memory.assign(p, shared -> advance(shared, COUNT)); // 1
    memory.await(p, ticket); // 2
    long value = memory.assign(p, shared -> passOrJoinList(shared, i, k));
    if (value != LISTED) {
      return value;
    }
    memory.await(p, tickets + p); // 6
    return memory.assign(p, shared -> leaveList(shared, i));
  }

  /** Stores {@code value}, and lets in the oldest waiter whose condition then holds. */
  void exit(int p, long value) {
    memory.assign(p, shared -> storeAndHandOver(shared, value));
  }

  private long passOrJoinList(SrswDraft shared, int i, int k) {
    long value = shared.get(VALUE) ^ initial;
    if (isDue(k, value)) { // 3
      return value;
    }
    shared.set(b(i), k);
    long last = shared.get(pred(END)); // 4
    shared.set(pred(i), last);
    shared.set(suc(i), END);
    shared.set(pred(END), i);
    shared.set(suc(last), i);
    advance(shared, HEAD); // 5
    return LISTED;
  }

  private long leaveList(SrswDraft shared, int i) {
    long before = shared.get(pred(i)); // 7
    long after = shared.get(suc(i));
    shared.set(suc(before), after);
    shared.set(pred(after), before);
    shared.set(TURN, END);
    return shared.get(VALUE) ^ initial;
  }

  private long storeAndHandOver(SrswDraft shared, long value) {
    shared.set(VALUE, value ^ initial); // 8
    for (long scan = shared.get(suc(END)); scan != END; scan = shared.get(suc(scan))) { // 9, 10, 13
      if (isDue((int) shared.get(b(scan)), value)) { // 11
        shared.set(TURN, scan); // 12
        return value;
      }
    }
    advance(shared, HEAD); // 14, 15
    return value;
  }

  /** Counts modulo N + 1, and returns the old number. */
  private long advance(SrswDraft shared, int variable) {
    long old = shared.get(variable);
    shared.set(variable, (old + 1) % tickets);
    return old;
  }

  /** A condition that throws ends its wait, so that the waiter can meet the exception itself. */
  private boolean isDue(int k, long value) {
    try {
      return conditions.get(k).test(value);
    } catch (Throwable t) {
      return true;
    }
  }

  private static SrswMemory.Condition equal(int variable, long value) {
    return variables -> variables.applyAsLong(variable) == value;
  }

  private int pred(long i) {
    return ARRAYS + (int) i;
  }

  private int suc(long i) {
    return ARRAYS + tickets + (int) i;
  }

  private int b(long i) {
    return ARRAYS + 2 * tickets + (int) i;
  }
}
