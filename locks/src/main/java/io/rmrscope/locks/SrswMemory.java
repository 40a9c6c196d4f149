package io.rmrscope.locks;

import io.rmrscope.locks.Accounting.Uncounted;
import io.rmrscope.locks.SrswDraft.Span;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntToLongFunction;
import java.util.function.ToLongFunction;

/**
 * Integer variables with two atomic operations, a multiple assignment "S" and "await B", made of
 * booleans that each have a single reader and a single writer. The variables are numbered from
 * zero, and all start at zero.
 *
 * <p>Each operation makes one passage through an {@link SrswMutex}. An assignment adds N - 1 remote
 * references for each bit and each condition that it changes. A wait adds none.
 */
final class SrswMemory {
  /*
   * Lemmas 4.2 and 4.3 in Yang, "Scalable Synchronization in Shared Memory Multiprocessing Systems".
   *
   * 4.2: each condition B[k] has a bit X[k], which every assignment keeps equal to it, and a waiter
   * spins on that bit. Bits start false, so X[k] is stored as its difference from B[k] at the start.
   *
   * 4.3: an assignment runs inside the mutex. It changes the X one at a time, so a process could see
   * one that is new and then another that is still old. Passing through the mutex before each wait
   * lets that assignment finish first.
   */

  /** A B: a function of the variables alone, which does not throw. */
  interface Condition {
    boolean holds(IntToLongFunction variables);
  }

  private final SrswMutex mutex;
  private final SrswBits bits;
  private final List<Condition> conditions;
  @Uncounted private final boolean[] heldAtFirst;
  @Uncounted private final SrswDraft[] drafts;

  /** Has a spot for each condition and process. */
  private final Waits waits;

  /** Takes each variable's width in bits, and every condition that will ever be awaited. */
  SrswMemory(int processes, int[] widths, List<Condition> conditions, WaitPolicy policy) {
    this.conditions = List.copyOf(conditions);
    heldAtFirst = new boolean[conditions.size()];
    for (int k = 0; k < heldAtFirst.length; k++) {
      heldAtFirst[k] = conditions.get(k).holds(variable -> 0);
    }
    List<Span> spans = new ArrayList<>();
    int next = conditions.size(); // X[k] is bit k.
    for (int width : widths) {
      spans.add(new Span(next, width));
      next += width;
    }
    SrswBits all = new SrswBits(processes, next);
    bits = all;
    drafts = Local.fill(new SrswDraft[processes], p -> new SrswDraft(all, spans, p));
    mutex = new SrswMutex(processes, policy);
    waits = new Waits(conditions.size() * processes, policy);
  }

  /** Runs {@code assignment} atomically, and returns its result. If it throws, nothing changes. */
  long assign(int p, ToLongFunction<SrswDraft> assignment) {
    SrswDraft draft = drafts[p];
    mutex.acquire(p);
    try {
      draft.begin();
      long result = assignment.applyAsLong(draft);
      if (draft.publish()) {
        publishConditions(p, draft);
      }
      return result;
    } finally {
      mutex.release(p);
    }
  }

  /** Returns once condition {@code k} has held at some moment of the call. */
  void await(int p, int k) {
    mutex.acquire(p);
    mutex.release(p);
    spin(p, k);
  }

  /** The loop of lemma 4.2, which is not atomic without the rest of {@link #await}. */
  void spin(int p, int k) {
    for (int round = 0; !readX(p, k); round++) {
      waits.pause(spot(p, k), round);
    }
  }

  private void publishConditions(int p, SrswDraft draft) {
    IntToLongFunction before = draft::old;
    IntToLongFunction after = draft::get;
    for (int k = 0; k < conditions.size(); k++) {
      boolean holds = conditions.get(k).holds(after);
      if (holds != conditions.get(k).holds(before)) {
        bits.flip(p, k);
        for (int waiter = 0; holds && waiter < drafts.length; waiter++) {
          waits.wake(spot(waiter, k));
        }
      }
    }
  }

  private boolean readX(int p, int k) {
    return bits.read(p, k) ^ heldAtFirst[k];
  }

  private int spot(int p, int k) {
    return k * drafts.length + p;
  }
}
