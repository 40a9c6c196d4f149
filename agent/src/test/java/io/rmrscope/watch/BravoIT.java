package io.rmrscope.watch;

import static com.acme.incidents.OnBravo.READS;
import static com.acme.incidents.OnBravo.WRITES;
import static org.assertj.core.api.Assertions.assertThat;

import com.acme.incidents.OnBravo;
import io.rmrscope.locks.BravoLock;
import io.rmrscope.publish.Served;
import io.rmrscope.report.Hang;
import io.rmrscope.report.LockReport;
import io.rmrscope.report.Report;
import io.rmrscope.testing.Child;
import io.rmrscope.testing.Jvm;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.locks.ReentrantReadWriteLock;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The agent sees of {@code bravo} all that it sees of a {@code ReentrantReadWriteLock}. */
class BravoIT {
  private static final String PROGRAM = OnBravo.class.getName();
  private static final long HELD_NANOS = OnBravo.HELD_MILLIS * 1_000_000;

  /** On a busy machine, the budget for stacks can put off the holder's. */
  private static final int MOST_LOOKS = 300;

  @TempDir Path dir;

  @Test
  void fromTheLibraryInExactMode() throws Exception {
    assertCounted(checked(false, "bravo", "mode=exact"));
  }

  @Test
  void swappedInWithDefaultOptions() throws Exception {
    checked(true, "bravo", "swapReadWrite=" + PROGRAM + ":bravo");
  }

  @Tag("stress")
  @ParameterizedTest
  @CsvSource({"bravo, exact", "bravo, contention", "jdk, sampled"})
  void swappedInOtherwise(String algorithm, String mode) throws Exception {
    Incident run =
        checked(true, algorithm, "mode=" + mode + ",swapReadWrite=" + PROGRAM + ":" + algorithm);
    if (mode.equals("exact")) {
      assertCounted(run);
    }
  }

  private static void assertCounted(Incident run) {
    LockReport reads = entry(run, "alone", "shared");
    assertThat(reads.counts()).isEqualTo(new LockReport.Counts(READS, READS, READS, 0, 0, 0));
    // The state, the slot and the state again; then the first reader, the slot and the state.
    assertThat(reads.variables())
        .extracting(each -> each.name() + " " + each.reads() + "/" + each.writes())
        .containsExactlyInAnyOrder(
            "AbstractQueuedLongSynchronizer.state " + 3 * READS + "/0",
            "BravoSync.first " + READS + "/0",
            "ReaderTable.slots[] 0/" + 2 * READS);
    assertThat(reads.rmr().cc().getValueAtPercentile(50)).isZero();
    assertThat(entry(run, "alone", "exclusive").counts())
        .isEqualTo(new LockReport.Counts(WRITES, WRITES, 0, 0, 0, 0));
    assertThat(entry(run, "signalled", "exclusive").counts().acquisitions()).isEqualTo(3);
  }

  private Incident checked(boolean swap, String algorithm, String options) throws Exception {
    Incident run = run(swap, options);
    assertThat(run.report().agent().errors()).isZero();
    assertThat(run.report().locks())
        .filteredOn(
            lock -> lock.key().algorithm() != null || lock.key().type().contains("ReadWrite"))
        .allSatisfy(
            lock -> {
              assertThat(lock.key().name())
                  .matches(PROGRAM + "\\.(alone|revoked|signalled|kept|left|right)");
              assertThat(lock.key().algorithm()).isEqualTo(algorithm);
              assertThat(lock.key().type())
                  .isEqualTo((swap ? ReentrantReadWriteLock.class : BravoLock.class).getName());
            });

    LockReport.Contention writer = entry(run, "revoked", "exclusive").contention();
    assertThat(writer.waits()).isOne();
    assertThat(writer.waitedNanos()).isBetween(HELD_NANOS, run.measured("writer"));
    LockReport.Contention reader = entry(run, "revoked", "shared").contention();
    assertThat(reader.waits()).isOne();
    assertThat(reader.waitedNanos()).isBetween(HELD_NANOS, run.measured("reader"));
    assertThat(entry(run, "signalled", "exclusive").blame().signalledNanos())
        .isBetween(HELD_NANOS, run.measured("signalled"));

    assertThat(Incident.blamedOn(run.lock(".kept"), "keepForEver")).isGreaterThan(0.5);
    assertThat(run.report().hangs())
        .extracting(BravoIT::describe)
        .containsExactlyInAnyOrder("deadlock left-first right-first", "stuck keeper");
    return run;
  }

  private Incident run(boolean swap, String options) throws Exception {
    List<String> flags = List.of("-Dswap=" + swap, Jvm.javaagent("nodes=thread,port=0," + options));
    try (Child app = Incident.start(dir, flags, OnBravo.class)) {
      int port = Served.of(app).port();
      for (int look = 0; ; look++) {
        Report report = Incident.awaitHangs(dir, port, hangs -> hangs.size() >= 2).report();
        Incident run = new Incident(report, app.out());
        if (look == MOST_LOOKS || Incident.blamedOn(run.lock(".kept"), "keepForEver") > 0.5) {
          return run;
        }
        Thread.sleep(200);
      }
    }
  }

  private static LockReport entry(Incident run, String field, String access) {
    List<LockReport> found =
        run.report().locks().stream()
            .filter(
                lock ->
                    lock.key().name().equals(PROGRAM + "." + field)
                        && lock.key().access().equals(access))
            .toList();
    assertThat(found).as("%s %s among %s", access, field, run.names()).hasSize(1);
    return found.get(0);
  }

  private static String describe(Hang hang) {
    return hang.threads().stream()
        .filter(thread -> !thread.holds().isEmpty())
        .map(Hang.HungThread::name)
        .sorted()
        .collect(Collectors.joining(" ", hang.kind().id() + " ", ""));
  }
}
