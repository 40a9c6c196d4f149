package io.rmrscope.watch;

import static com.acme.incidents.OnFissile.PASSAGES;
import static org.assertj.core.api.Assertions.assertThat;

import com.acme.incidents.OnFissile;
import io.rmrscope.publish.Served;
import io.rmrscope.report.Hang;
import io.rmrscope.report.LockReport;
import io.rmrscope.report.Report;
import io.rmrscope.testing.Child;
import io.rmrscope.testing.Jvm;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The agent sees of {@code fissile} all that it sees of a {@code ReentrantLock}. */
class FissileIT {
  private static final long HELD_NANOS = OnFissile.HELD_MILLIS * 1_000_000;

  /** On a busy machine, the budget for stacks can put off the holder's. */
  private static final int MOST_LOOKS = 300;

  @TempDir Path dir;

  @Test
  void fromTheLibraryInExactMode() throws Exception {
    Incident run = checked(false, "mode=exact");
    LockReport alone = run.lock(".alone");
    assertThat(alone.counts())
        .isEqualTo(new LockReport.Counts(PASSAGES, PASSAGES, PASSAGES, 0, 0, 0));
    assertThat(run.lock(".slow").counts()).isEqualTo(new LockReport.Counts(3, 3, 0, 1, 0, 0));
    assertThat(run.lock(".signalled").counts().acquisitions()).isEqualTo(3);
  }

  @Test
  void swappedInWithDefaultOptions() throws Exception {
    checked(true, "swap=" + OnFissile.class.getName() + ":fissile");
  }

  private Incident checked(boolean swap, String options) throws Exception {
    Incident run = run(swap, options);
    assertThat(run.report().agent().errors()).isZero();

    LockReport alone = run.lock(".alone");
    assertThat(alone.key().algorithm()).isEqualTo("fissile");
    assertThat(alone.contention().waitedNanos()).isZero();
    // The word; then the word, the reentries, the count twice, the request, the word, the request.
    assertThat(alone.rmr().dsm().getMinValue()).isEqualTo(1 + 7);
    assertThat(alone.rmr().dsm().getMaxValue()).isEqualTo(1 + 7);

    LockReport slow = run.lock(".slow");
    assertThat(slow.contention().waits()).isEqualTo(3);
    assertThat(slow.contention().waitedNanos()).isBetween(2 * HELD_NANOS, run.measured("slow"));
    assertThat(Incident.blamedOn(run.lock(".kept"), "keepForEver")).isGreaterThan(0.5);

    LockReport signalled = run.lock(".signalled");
    assertThat(signalled.blame().signalledNanos()).isBetween(HELD_NANOS, run.measured("signalled"));

    assertThat(run.report().hangs())
        .extracting(FissileIT::describe)
        .containsExactlyInAnyOrder(
            "deadlock left-first right-first", "abandoned forgetful", "stuck keeper");
    return run;
  }

  private Incident run(boolean swap, String options) throws Exception {
    List<String> flags = List.of("-Dswap=" + swap, Jvm.javaagent("nodes=thread,port=0," + options));
    try (Child app = Incident.start(dir, flags, OnFissile.class)) {
      int port = Served.of(app).port();
      for (int look = 0; ; look++) {
        Report report = Incident.awaitHangs(dir, port, hangs -> hangs.size() >= 3).report();
        Incident run = new Incident(report, app.out());
        if (look == MOST_LOOKS || Incident.blamedOn(run.lock(".kept"), "keepForEver") > 0.5) {
          return run;
        }
        Thread.sleep(200);
      }
    }
  }

  private static String describe(Hang hang) {
    return hang.threads().stream()
        .filter(thread -> !thread.holds().isEmpty())
        .map(Hang.HungThread::name)
        .sorted()
        .collect(Collectors.joining(" ", hang.kind().id() + " ", ""));
  }
}
