package io.rmrscope.probe;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Counts the words of the probes' state that two threads both write, as each passes through a lock
 * of its own. Each such word would be a remote reference for every passage on a large machine.
 */
class SharedWordsTest {
  private static final int PASSAGES = 4;
  private static final int WRITE_STATE = Variables.numberOf("Lock.state") << 1 | 1;

  private final ExecutorService first = Executors.newSingleThreadExecutor();
  private final ExecutorService second = Executors.newSingleThreadExecutor();
  private Session session;

  @AfterEach
  void stop() {
    session.stop();
    first.shutdown();
    second.shutdown();
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void twoThreadsOnTwoLocksWriteNoWordInCommon(boolean exact) throws Exception {
    session = new Session(new OneRecorderEach(), null, exact, 0.01, 1024);
    session.start();

    Set<HeapImage.Word> byFirst = first.submit(this::writtenByPassages).get();
    Set<HeapImage.Word> bySecond = second.submit(this::writtenByPassages).get();

    assertThat(session.isRunning()).isTrue();
    assertThat(byFirst).anyMatch(word -> word.name().endsWith("Tally.traced"));
    assertThat(byFirst).doesNotContainAnyElementsOf(bySecond);
  }

  /** An image is taken after each probe, since some words change and then change back. */
  private Set<HeapImage.Word> writtenByPassages() {
    Object lock = new Object();
    Set<HeapImage.Word> written = new HashSet<>();
    int[] token = new int[1];
    List<Runnable> probes =
        List.of(
            () -> token[0] = LockProbes.acquiring(lock, Op.ACQUIRE),
            () -> AccessProbes.field(lock, WRITE_STATE),
            () -> LockProbes.returned(1, lock, Op.ACQUIRE, token[0]),
            () -> token[0] = LockProbes.releasing(lock, Op.RELEASE, 0),
            () -> AccessProbes.field(lock, WRITE_STATE),
            () -> LockProbes.returned(1, lock, Op.RELEASE, token[0]));
    probes.forEach(Runnable::run); // The first passage enters the lock and the thread in tables.
    HeapImage before = image();
    for (int i = 0; i < PASSAGES; i++) {
      for (Runnable probe : probes) {
        runOutCountdowns();
        probe.run();
        HeapImage after = image();
        written.addAll(after.changedSince(before));
        before = after;
      }
    }
    return written;
  }

  /** So that each passage is a sample as well as traced. */
  private static void runOutCountdowns() {
    int row = SamplingTables.row();
    Arrays.fill(
        SamplingTables.ROWS, row + SamplingTables.FIRST_LANE, row + SamplingTables.LANE_COUNT, -1);
  }

  private HeapImage image() {
    return new HeapImage(
        List.of(session, Session.class, SamplingTables.class, AllocationRateLimit.class));
  }

  private static final class Tally extends LockRecorder {
    @SuppressWarnings("unused") // The images read it.
    int traced;

    Tally() {
      super(false, false, true, true);
    }

    @Override
    public int holdCount(Object lock) {
      return 0;
    }

    @Override
    public void record(Passage passage) {
      traced += passage.traced && passage.accesses == 2 ? 1 : 0;
    }

    @Override
    public void count(int outcome, int times, long threadId) {}

    @Override
    public void repeat(Sample sample, int times, int timed) {}

    @Override
    public void waited(Wait wait) {}
  }

  private static final class OneRecorderEach extends LockSite implements Host {
    @Override
    public LockRecorder recorder(Object lock, boolean shared) {
      return new Tally();
    }

    @Override
    public LockSite madeAt(Object lock) {
      return this;
    }

    @Override
    public LockSite usedAt(Object lock) {
      return this;
    }

    @Override
    public LockSite waitedAt(Object lock) {
      return this;
    }

    @Override
    public void catchUp() {}

    @Override
    public String ownerField(Class<?> type) {
      return null;
    }

    @Override
    public boolean isAgentThread(Thread thread) {
      return false;
    }

    @Override
    public void failed(Throwable cause) {}
  }
}
