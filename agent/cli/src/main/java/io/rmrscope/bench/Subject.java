package io.rmrscope.bench;

import io.rmrscope.config.Swap;
import io.rmrscope.locks.Locks;
import io.rmrscope.locks.Mutex;
import io.rmrscope.locks.WaitPolicy;
import io.rmrscope.report.LockReport;
import java.util.concurrent.locks.ReentrantLock;

/**
 * The lock under test. It is no {@link Mutex} itself, or the agent would report it in place of the
 * lock inside.
 */
interface Subject {
  void take(int process);

  void give(int process);

  static Subject of(String algorithm, int processes, WaitPolicy policy) {
    return switch (algorithm) {
      case Swap.JDK -> new Barging();
      case Swap.JDK_FAIR -> new Fair();
      default -> new Bare(Locks.mutex(algorithm, processes, policy));
    };
  }

  /** Whether a report's entry is this algorithm's. The JDK's two differ in their maker's name. */
  static boolean isEntryOf(String algorithm, LockReport.Key key) {
    return switch (algorithm) {
      case Swap.JDK -> key.name().contains(Barging.class.getSimpleName());
      case Swap.JDK_FAIR -> key.name().contains(Fair.class.getSimpleName());
      default -> algorithm.equals(key.algorithm());
    };
  }

  record Bare(Mutex mutex) implements Subject {
    @Override
    public void take(int process) {
      mutex.enter(process);
    }

    @Override
    public void give(int process) {
      mutex.exit(process);
    }
  }

  abstract class Jdk implements Subject {
    private final ReentrantLock lock;

    Jdk(ReentrantLock lock) {
      this.lock = lock;
    }

    @Override
    public void take(int process) {
      lock.lock();
    }

    @Override
    public void give(int process) {
      lock.unlock();
    }
  }

  final class Barging extends Jdk {
    Barging() {
      super(new ReentrantLock());
    }
  }

  final class Fair extends Jdk {
    Fair() {
      super(new ReentrantLock(true));
    }
  }
}
