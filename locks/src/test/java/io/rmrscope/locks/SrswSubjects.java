package io.rmrscope.locks;

import io.rmrscope.explore.Violation;
import java.util.ArrayList;
import java.util.List;
import java.util.function.LongPredicate;
import java.util.stream.IntStream;

/**
 * What is explored of the single-reader, single-writer system, besides the catalogue's lock. Each
 * object is put to a use in which a wrong answer lets two processes in, or none.
 */
final class SrswSubjects {
  private SrswSubjects() {}

  static Mutex create(String name, int n, WaitPolicy policy) {
    return switch (name) {
      case "srsw taking its pairs in a circle" -> new Circle(new SrswMutex(n, policy));
      case "srsw memory" -> new Visits(n, policy, true);
      case "srsw memory that waits without the mutex" -> new Visits(n, policy, false);
      case "srsw counter" -> new UpAndDown(new SrswCounter(n, 1, policy));
      case "srsw counter that waits and then adds" -> new TwoSteps(n, policy);
      case "srsw object taking turns" -> new Turns(n, policy);
      default -> throw new IllegalArgumentException("no subject is named '" + name + "'");
    };
  }

  /** A twin in which each process starts with its right-hand neighbour. */
  private record Circle(SrswMutex pairs) implements Mutex {
    @Override
    public void enter(int p) {
      for (int i = 1; i < pairs.processes; i++) {
        pairs.acquirePair(p, (p + i) % pairs.processes);
      }
    }

    @Override
    public void exit(int p) {
      pairs.release(p);
    }
  }

  /**
   * The case in the proof of lemma 4.3. Process 0 calls the next process and takes the room in one
   * assignment. The others wait to be called and then for the room, and each calls the next.
   */
  private static final class Visits implements Mutex {
    private static final int CALLED = 0;
    private static final int TAKEN = 1;

    private final int n;
    private final boolean throughMutex;
    private final SrswMemory memory;

    Visits(int n, WaitPolicy policy, boolean throughMutex) {
      this.n = n;
      this.throughMutex = throughMutex;
      List<SrswMemory.Condition> conditions = new ArrayList<>();
      IntStream.range(0, n).forEach(p -> conditions.add(shared -> shared.applyAsLong(CALLED) == p));
      conditions.add(shared -> shared.applyAsLong(TAKEN) == 0);
      memory = new SrswMemory(n, new int[] {SrswGuard.widthOf(n - 1), 1}, conditions, policy);
    }

    @Override
    public void enter(int p) {
      await(p, p);
      if (p == 0) {
        memory.assign(p, shared -> set(shared, CALLED, 1 % n) + set(shared, TAKEN, 1));
      } else {
        await(p, n);
      }
    }

    @Override
    public void exit(int p) {
      memory.assign(p, shared -> p == 0 ? set(shared, TAKEN, 0) : set(shared, CALLED, (p + 1) % n));
    }

    private void await(int p, int k) {
      if (throughMutex) {
        memory.await(p, k);
      } else {
        memory.spin(p, k);
      }
    }
  }

  /** A counter with a limit of one. */
  private record UpAndDown(SrswCounter counter) implements Mutex {
    @Override
    public void enter(int p) {
      expect(1, counter.increment(p));
    }

    @Override
    public void exit(int p) {
      expect(0, counter.decrement(p));
    }
  }

  /** A twin of that counter without lemma 4.1: "await B" and "S" are each atomic, but not both. */
  private static final class TwoSteps implements Mutex {
    private final SrswMemory memory;

    TwoSteps(int n, WaitPolicy policy) {
      int[] widths = {SrswGuard.widthOf(n)};
      memory = new SrswMemory(n, widths, List.of(shared -> shared.applyAsLong(0) < 1), policy);
    }

    @Override
    public void enter(int p) {
      memory.await(p, 0);
      memory.assign(p, shared -> set(shared, 0, shared.get(0) + 1));
    }

    @Override
    public void exit(int p) {
      memory.assign(p, shared -> set(shared, 0, shared.get(0) - 1));
    }
  }

  /**
   * Strict rotation, starting with the last process, so that waiters leave the list from any place.
   * The value is twice the process whose turn it is, plus one while it is inside.
   */
  private static final class Turns implements Mutex {
    private final List<LongPredicate> turns = new ArrayList<>();
    private final SrswObject object;

    Turns(int n, WaitPolicy policy) {
      IntStream.range(0, n).forEach(p -> turns.add(value -> value == 2L * p));
      object = new SrswObject(n, SrswGuard.widthOf(2L * n - 1), 2L * (n - 1), turns, policy);
    }

    @Override
    public void enter(int p) {
      expect(2L * p + 1, object.updateWhen(p, turns.get(p), value -> value + 1));
    }

    @Override
    public void exit(int p) {
      long values = 2L * turns.size();
      expect((2L * p + 2) % values, object.update(p, value -> (value + 1) % values));
    }
  }

  private static long set(SrswDraft shared, int variable, long value) {
    shared.set(variable, value);
    return value;
  }

  private static void expect(long expected, long value) {
    if (value != expected) {
      throw new Violation("atomicity: the value is " + value + " and not " + expected);
    }
  }
}
