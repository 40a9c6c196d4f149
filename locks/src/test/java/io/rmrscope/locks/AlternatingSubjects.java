package io.rmrscope.locks;

import io.rmrscope.explore.Subjects;
import io.rmrscope.locks.alternation.AlternatingLock;
import io.rmrscope.locks.alternation.Inspection;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.locks.Lock;
import java.util.function.IntSupplier;

/**
 * Alternating locks to explore. A name is a driver, the parts, and how many acquisitions a turn
 * lasts: {@code "callers mcs/fissile 2"}.
 */
public final class AlternatingSubjects implements Subjects {
  @Override
  public Mutex create(String name, int n, WaitPolicy policy) {
    String[] words = name.split(" ", -1);
    List<Lock> parts = new ArrayList<>();
    for (String part : words[1].split("/", -1)) {
      parts.add(
          part.equals("fissile")
              ? new FissileLock(ExploredSubjects.hurried(policy, NumaNodes.system(), 1))
              : new AlgorithmLock((Algorithm) Locks.mutex(part, n, policy)));
    }
    IntSupplier turns = new CountedTurns(parts.size(), Integer.parseInt(words[2]));
    return switch (words[0]) {
      case "callers" -> new MixedCallers(new AlternatingLock(parts, turns), n);
      case "condition" -> new SignalledTurns(new AlternatingLock(parts, turns), n);
      case "trusting" -> new TrustsAStalePart(parts, turns);
      default -> throw new IllegalArgumentException(name);
    };
  }

  private static final class CountedTurns implements IntSupplier {
    private final int parts;
    private final int length;
    private int asked;

    CountedTurns(int parts, int length) {
      this.parts = parts;
      this.length = length;
    }

    @Override
    public int getAsInt() {
      return ++asked / length % parts;
    }
  }

  /** Does not look whether the part that it waited for is still the current one. */
  @SuppressWarnings("LockNotBeforeTry") // The explorer calls exit.
  private static final class TrustsAStalePart implements Mutex {
    private final List<Lock> parts;
    private final IntSupplier wanted;
    private volatile Lock current;

    TrustsAStalePart(List<Lock> parts, IntSupplier wanted) {
      this.parts = parts;
      this.wanted = wanted;
      current = parts.get(0);
    }

    @Override
    public void enter(int p) {
      Lock held = current;
      held.lock();
      Lock next = parts.get(wanted.getAsInt());
      if (next != held && next.tryLock()) {
        current = next;
        held.unlock();
      }
    }

    @Override
    public void exit(int p) {
      for (Lock part : parts) {
        if (Inspection.holdCount(part) > 0) {
          part.unlock();
        }
      }
    }
  }
}
