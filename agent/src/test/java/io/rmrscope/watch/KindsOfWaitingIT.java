package io.rmrscope.watch;

import static org.assertj.core.api.Assertions.assertThat;

import com.acme.incidents.Mixed;
import io.rmrscope.report.Blame;
import io.rmrscope.report.LockReport;
import io.rmrscope.report.Share;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class KindsOfWaitingIT {
  private static final long HELD_NANOS = TimeUnit.MILLISECONDS.toNanos(Mixed.HELD_MILLIS);

  private static Incident run;

  @BeforeAll
  static void runOnce(@TempDir Path dir) {
    run = Incident.run(dir, Mixed.class, "", List.of());
  }

  @Test
  void idleConsumersAndWorkersAreNotWaiting() {
    assertThat(run.names()).noneMatch(name -> name.endsWith("Mixed.items"));
    assertThat(run.lock("Mixed.tasks").contention().waitedNanos()).isLessThan(HELD_NANOS);
    assertThat(run.report().blindSpots()).anyMatch(spot -> spot.contains("signals"));
  }

  @Test
  void aSemaphoreCountsEveryAttempt() {
    LockReport quiet = run.lock("Mixed.quiet");
    assertThat(quiet.counts().acquisitions()).isEqualTo(Mixed.PERMITS_TAKEN);
    assertThat(quiet.counts().failed()).isEqualTo(Mixed.PERMITS_TAKEN);
    assertThat(quiet.contention().waitedNanos()).isZero();
    assertThat(quiet.waitNanos().getTotalCount()).isEqualTo(Mixed.PERMITS_TAKEN);
    assertThat(quiet.rmr()).isNull();
  }

  @Test
  void aSemaphoreThatGetsItsPermitsLateIsNoSignal() {
    assertThat(run.lock("Mixed.resized").contention().waitedNanos()).isGreaterThan(HELD_NANOS);
  }

  /** Until the first release, nothing shows that the submitter has handed its permit on. */
  @Test
  void aThreadThatHandsItsPermitsOnIsNotBlamed() {
    LockReport permits = run.lock("Mixed.inFlight");
    assertThat(permits.contention().waitedNanos()).isGreaterThan(HELD_NANOS / 2);
    assertThat(Incident.blamedOn(permits, "handedOff")).isLessThan(0.5);
  }

  @Test
  void threadsThatWereNotifiedWaitForTheMonitor() {
    LockReport bell = run.lock("Mixed.bell");
    assertThat(bell.contention().waitedNanos()).isGreaterThan(run.measured("bell") / 2);
    assertThat(bell.contention().waits()).isGreaterThanOrEqualTo(Mixed.NOTIFIED);
    assertThat(bell.contention().estimated()).isTrue();
    assertThat(bell.blame().signalledNanos()).isGreaterThan(bell.contention().waitedNanos() / 2);
    assertThat(Incident.blamedOn(bell, "notified")).isGreaterThan(0.5);
  }

  @Test
  void oneSlowAppenderIsToldFromTheRest() {
    LockReport appenders = run.lock("OutputStreamAppender.streamWriteLock");
    assertThat(appenders.blame().instanceCount()).isEqualTo(Mixed.APPENDERS);
    Blame.Instance worst = appenders.blame().instances().get(0);
    assertThat(worst.label())
        .isEqualTo("OutputStreamAppender with name \"appender-" + Mixed.SLOW_APPENDER + '"');
    assertThat(worst.waitedNanos()).isGreaterThan(appenders.contention().waitedNanos() / 2);
    assertThat(appenders.blame().holders())
        .filteredOn(share -> share.kind() == Share.Kind.CODE)
        .first()
        .satisfies(share -> assertThat(share.site().frame()).contains("SlowPipe.write:"));
  }
}
