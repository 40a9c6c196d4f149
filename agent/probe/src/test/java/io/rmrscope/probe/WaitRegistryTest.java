package io.rmrscope.probe;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.concurrent.FutureTask;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;

class WaitRegistryTest {
  private final WaitRegistry registry = new WaitRegistry();
  private final SlowRecorder recorder = new SlowRecorder();

  @Test
  void aReportHasTheWaitThatTheWatcherWasStillSettling() throws Exception {
    Wait wait = new Wait(Thread.currentThread(), recorder, new Object(), Op.ACQUIRE);
    wait.begin(0);
    registry.add(wait);
    wait.end(1, true);
    new Thread(() -> registry.settle(false), "watcher").start();
    recorder.entered.acquire();

    FutureTask<Integer> waitsSeen =
        new FutureTask<>(
            () -> {
              registry.settle(false);
              return recorder.waits.get() + registry.unsettled().size();
            });
    Thread collector = new Thread(waitsSeen, "collector");
    collector.start();
    while (collector.isAlive() && collector.getState() != Thread.State.BLOCKED) {
      Thread.sleep(1);
    }
    recorder.mayFinish.release();

    assertThat(waitsSeen.get()).isEqualTo(1);
  }

  /** Stops in the middle of taking a wait, as a thread does that loses its CPU. */
  private static final class SlowRecorder extends LockRecorder {
    final Semaphore entered = new Semaphore(0);
    final Semaphore mayFinish = new Semaphore(0);
    final AtomicInteger waits = new AtomicInteger();

    SlowRecorder() {
      super(false, false, true, true);
    }

    @Override
    public void waited(Wait wait) {
      entered.release();
      mayFinish.acquireUninterruptibly();
      waits.incrementAndGet();
    }

    @Override
    public int holdCount(Object lock) {
      return 0;
    }

    @Override
    public void record(Passage passage) {}

    @Override
    public void count(int outcome, int times, long threadId) {}

    @Override
    public void repeat(Sample sample, int times, int timed) {}
  }
}
