package io.rmrscope.accuracy.app;

import io.rmrscope.accuracy.app.Access.Call;
import io.rmrscope.accuracy.app.MeasuredLock.Attempt;
import io.rmrscope.accuracy.app.Plan.Use;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Executors;
import java.util.concurrent.ThreadFactory;

/** {@code Workload SEED FILE} runs the seed's {@link Plan}, and writes its {@link Truth}. */
public final class Workload {
  /** Lets every thread get past the latch before any competes for a CPU. */
  private static final long HEAD_START_NANOS = 100_000_000;

  private static final long INTERRUPT_PERIOD_NANOS = 500_000;

  private final Plan plan;
  private final LockFields fields;
  private final List<Target> targets = new ArrayList<>();
  private final double[] popularity;
  private final CountDownLatch ready = new CountDownLatch(1);

  /** Written before {@link #ready} opens. */
  private long start;

  /** A lock of the plan. Its condition is null if it has none. */
  private record Target(
      Use use, Truth exclusive, Truth shared, MeasuredLock lock, MeasuredCondition condition) {}

  private Workload(Plan plan) {
    this.plan = plan;
    fields = new LockFields(plan.algorithm());
    // So few may sleep on each condition that someone is always left to signal.
    int sleepers = (plan.threads() - 1) / plan.locks().size();
    for (Use use : plan.locks()) {
      Truth exclusive = Truth.empty(use, false);
      Truth shared = Truth.empty(use, true);
      MeasuredLock lock = measured(use.kind(), exclusive, shared);
      MeasuredCondition condition =
          use.signals() ? new MeasuredCondition(lock.exclusiveAccess(), exclusive, sleepers) : null;
      targets.add(new Target(use, exclusive, shared, lock, condition));
    }
    popularity = new double[targets.size()];
    double sum = 0;
    for (int rank = 0; rank < popularity.length; rank++) {
      sum += Math.pow(rank + 1, -plan.skew());
      popularity[rank] = sum;
    }
  }

  private MeasuredLock measured(LockKind kind, Truth exclusive, Truth shared) {
    return new MeasuredLock(
        fields.access(kind, false), exclusive, fields.access(kind, true), shared);
  }

  public static void main(String[] args) throws Exception {
    Thread.setDefaultUncaughtExceptionHandler(
        (thread, e) -> {
          e.printStackTrace();
          Runtime.getRuntime().halt(1);
        });
    Truth.write(new Workload(Plan.of(Long.parseLong(args[0]))).run(), Path.of(args[1]));
  }

  private List<Truth> run() throws ReflectiveOperationException, InterruptedException {
    WarmUp.run(plan.algorithm());
    SplittableRandom random = new SplittableRandom(plan.seed());
    ThreadFactory factory = plan.virtual() ? virtualThreads() : Executors.defaultThreadFactory();
    List<Thread> threads = new ArrayList<>();
    for (int i = 0; i < plan.threads(); i++) {
      threads.add(factory.newThread(new Worker(i, random.split())));
    }
    threads.forEach(Thread::start);
    start = System.nanoTime() + HEAD_START_NANOS;
    ready.countDown();
    Time.sleep(-elapsed());
    for (Phase phase = plan.phaseAt(elapsed()); phase != null; phase = plan.phaseAt(elapsed())) {
      if (phase.interrupts()) {
        threads.get(random.nextInt(threads.size())).interrupt();
      }
      Time.sleep(phase.interrupts() ? INTERRUPT_PERIOD_NANOS : phase.endNanos() - elapsed());
    }
    targets.stream().filter(target -> target.condition != null).forEach(Workload::close);
    for (Thread thread : threads) {
      thread.join();
    }
    List<Truth> truths = new ArrayList<>();
    targets.forEach(target -> truths.addAll(List.of(target.exclusive, target.shared)));
    return truths;
  }

  private static ThreadFactory virtualThreads() throws ReflectiveOperationException {
    Object builder = Thread.class.getMethod("ofVirtual").invoke(null);
    return (ThreadFactory)
        Class.forName("java.lang.Thread$Builder").getMethod("factory").invoke(builder);
  }

  private static void close(Target target) {
    Attempt attempt = new Attempt();
    if (!target.lock.acquire(attempt)) {
      throw new AssertionError("an untimed acquire failed");
    }
    target.condition.close();
    target.lock.release(attempt);
  }

  private long elapsed() {
    return System.nanoTime() - start;
  }

  private final class Worker implements Runnable {
    private final int index;
    private final SplittableRandom random;
    private final Attempt attempt = new Attempt();
    private MeasuredLock own;

    Worker(int index, SplittableRandom random) {
      this.index = index;
      this.random = random;
    }

    @Override
    public void run() {
      try {
        ready.await();
      } catch (InterruptedException early) {
        // Interrupts begin only after the latch has opened.
      }
      Time.sleep(-elapsed());
      for (long now = elapsed(); ; now = elapsed()) {
        Phase phase = plan.phaseAt(now);
        if (phase == null) {
          return;
        }
        long rest = phase.restsUntil(now, index, plan.threads()) - now;
        if (rest > 0) {
          Time.sleep(rest);
        } else {
          pass(phase, choose(phase));
          pause(phase);
        }
      }
    }

    private Target choose(Phase phase) {
      double point = random.nextDouble(popularity[popularity.length - 1]);
      int rank = 0;
      while (popularity[rank] < point) {
        rank++;
      }
      return targets.get((rank + phase.favourite()) % targets.size());
    }

    private void pass(Phase phase, Target target) {
      MeasuredLock lock = target.use.kind() == LockKind.PRIVATE ? own(target) : target.lock;
      attempt.reads = random.nextDouble() < target.use.readShare();
      attempt.timeoutNanos = phase.timeoutNanos();
      if (phase.timeoutNanos() > 0 && random.nextBoolean()) {
        attempt.call = Call.TIMED;
      } else {
        attempt.call = phase.interrupts() ? Call.INTERRUPTIBLE : Call.UNTIMED;
      }
      // An interrupt that is already pending would end the acquire before its first attempt.
      Thread.interrupted();
      if (lock.acquire(attempt)) {
        if (target.condition != null && !attempt.reads) {
          awaitOrSignal(target.condition);
        }
        spend(phase, phase.holdNanos());
        lock.release(attempt);
      }
    }

    private MeasuredLock own(Target target) {
      if (own == null) {
        own = measured(LockKind.PRIVATE, target.exclusive, target.shared);
      }
      return own;
    }

    private void awaitOrSignal(MeasuredCondition condition) {
      int percent = random.nextInt(100);
      if (percent < 5) {
        condition.await(attempt);
      } else if (percent < 10) {
        condition.signal();
      } else if (percent < 11) {
        condition.signalAll();
      }
    }

    @SuppressWarnings("ThreadPriorityCheck") // A virtual thread keeps its carrier until it yields.
    private void pause(Phase phase) {
      spend(phase, phase.pauseNanos());
      if (plan.virtual() && random.nextInt(32) == 0) {
        Thread.yield();
      }
    }

    private void spend(Phase phase, long nanos) {
      if (phase.sleeps()) {
        Time.sleep(nanos);
      } else {
        Time.spin(nanos);
      }
    }
  }
}
