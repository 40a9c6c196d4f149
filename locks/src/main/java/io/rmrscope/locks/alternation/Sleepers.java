package io.rmrscope.locks.alternation;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.Lock;
import org.jspecify.annotations.Nullable;

/** What the conditions of one {@link AlternatingLock} share. Only the lock's holder changes it. */
final class Sleepers {
  private static final int MAX_SPARES = 64;

  /** One wait for a signal, on a condition of its own from the part that was then current. */
  static final class Sleeper {
    final Lock part;
    final Condition condition;
    @Nullable Thread thread;
    boolean signalled;

    private Sleeper(Lock part) {
      this.part = part;
      condition = part.newCondition();
    }
  }

  /** Signalled on a stale part, and so queued for the lock, though maybe for no part just now. */
  final Set<Thread> moving = ConcurrentHashMap.newKeySet();

  /** Reused, since the agent has more to note for a new condition of one algorithm than another. */
  private final List<Sleeper> spares = new ArrayList<>();

  Sleeper take(Lock part) {
    int index = spares.size() - 1;
    while (index >= 0 && spares.get(index).part != part) {
      index--;
    }
    Sleeper sleeper = index < 0 ? new Sleeper(part) : spares.remove(index);
    sleeper.thread = Thread.currentThread();
    sleeper.signalled = false;
    return sleeper;
  }

  void giveBack(Sleeper sleeper) {
    if (!moving.isEmpty()) {
      moving.remove(Thread.currentThread());
    }
    sleeper.thread = null;
    if (spares.size() == MAX_SPARES) {
      spares.remove(0);
    }
    spares.add(sleeper);
  }
}
