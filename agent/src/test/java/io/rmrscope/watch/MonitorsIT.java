package io.rmrscope.watch;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.acme.incidents.OddThreads;
import com.acme.incidents.OneBlock;
import com.acme.incidents.Ownerless;
import com.acme.served.Blocks;
import io.rmrscope.publish.Served;
import io.rmrscope.report.LockReport;
import io.rmrscope.report.ReportJson;
import io.rmrscope.testing.Child;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import jdk.jfr.consumer.RecordingFile;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.EnabledForJreRange;
import org.junit.jupiter.api.condition.JRE;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MonitorsIT {
  private static final String NAME = Blocks.class.getName();
  private static final int WAITS = 5 + 2 + 7;
  private static final String ACQUISITIONS = "rmrscope_lock_acquisitions_total";

  @TempDir Path dir;

  /** Flight Recorder drops an in-memory recording's events once any other goes to disk. */
  @Test
  @Timeout(300)
  void everyLongWaitIsCountedOnceAndTheApplicationsRecordingIsWhole() throws Exception {
    try (Served app = Served.start(dir, Blocks.class, "monitors=true,report=r.json")) {
      for (int wait = 1; wait <= WAITS; wait++) {
        app.runTo("waiting " + wait);
        awaitWaiters(app, 1);
        app.runTo("entered " + wait);
        awaitWaiters(app, 0);
      }
      String own = "type=synchronized " + NAME;
      while (Arrays.stream(app.scrape().values(ACQUISITIONS, own)).sum() < 5 + 7) {
        Thread.sleep(100);
      }
      assertThat(app.scrape().values("rmrscope_lock_rmr_count", own)).isEmpty();
      Child.Result result = app.finish();
      assertThat(result.err()).doesNotContain("WARN");
    }
    assertThat(RecordingFile.readAllEvents(dir.resolve(Blocks.RECORDING)))
        .filteredOn(event -> event.getEventType().getName().equals(Blocks.Entered.class.getName()))
        .hasSize(WAITS);

    Incident run = new Incident(ReportJson.read(dir.resolve("r.json")), "");
    LockReport own = entry(run, NAME);
    assertThat(own.key().name()).isEqualTo(NAME);
    assertThat(own.counts().acquisitions()).isEqualTo(5 + 7);
    assertThat(own.waitNanos().getTotalCount()).isEqualTo(5 + 7);
    assertThat(own.rmr()).isNull();
    assertThat(own.holdNanos()).isNull();
    assertThat(own.stalls().count()).as("those seen at two looks").isBetween(1L, 5L + 7);
    LockReport.Stall worst = own.stalls().worst().get(0);
    assertThat(worst.thread()).isEqualTo(Blocks.WAITER);
    assertThat(own.blame().waiters().get(0).stack().get(0)).startsWith(NAME + ".enter");
    assertThat(entry(run, "java.util.Hashtable").counts().acquisitions()).isEqualTo(2);
    assertThat(run.names()).noneMatch(name -> name.contains("rmrscope"));
  }

  @ParameterizedTest
  @CsvSource({
    "monitors=false, -Dnothing, monitors=false",
    "monitors=auto, '--limit-modules=java.base,java.instrument', java.management"
  })
  void monitorsThatCannotBeSeenAreABlindSpot(String options, String flag, String cause) {
    Incident run = Incident.run(dir, OneBlock.class, options, List.of(flag));
    assertThat(run.report().locks()).noneMatch(lock -> lock.kind() == LockReport.Kind.MONITOR);
    assertThat(run.report().blindSpots())
        .anyMatch(spot -> spot.contains("synchronized") && spot.contains(cause));
  }

  @Test
  void noMethodThatAThreadOverridesIsCalled() {
    Incident run = Incident.run(dir, OddThreads.class, "", List.of());

    assertThat(run.out().lines()).containsExactly("calls 0");
    assertThat(Incident.blamedOn(run.lock("OddThreads.lock"), "holdBoth")).isGreaterThan(0.5);
    assertThat(Incident.blamedOn(run.lock("OddThreads.monitor"), "holdBoth")).isGreaterThan(0.5);
  }

  @Test
  @EnabledForJreRange(max = JRE.JAVA_19, disabledReason = "a later JDK cannot suspend a thread")
  void aHandOverIsPartOfTheWait() {
    Incident run = Incident.run(dir, Ownerless.class, "", List.of());

    LockReport monitor = run.lock("Ownerless.monitor");
    assertThat(monitor.contention().waitedNanos())
        .isCloseTo(run.measured("monitor"), withinPercentage(30));
    assertThat(Incident.blamedOn(monitor, "holdAsleep")).isLessThan(0.6);
  }

  @Test
  @EnabledForJreRange(min = JRE.JAVA_24, disabledReason = "an earlier JDK pins the owner")
  void aPlatformThreadIsSeenToWaitForAnUnmountedOwner() {
    Incident run =
        Incident.run(dir, Ownerless.class, "", List.of("-D" + Ownerless.UNMOUNTED + "=true"));

    LockReport monitor = run.lock("Ownerless.monitor");
    assertThat(monitor.contention().waitedNanos())
        .isCloseTo(run.measured("monitor"), withinPercentage(30));
    assertThat(Incident.blamedOn(monitor, "holdAsleep")).isGreaterThan(0.5);
  }

  /** The watcher can be late on a busy machine, so each wait lasts until it has been seen. */
  private void awaitWaiters(Served app, int threads) throws Exception {
    Path file = dir.resolve("served.json");
    while (true) {
      int waiting =
          ReportJson.read(Files.writeString(file, app.get("/report.json"))).locks().stream()
              .filter(lock -> lock.key().name().startsWith(NAME))
              .mapToInt(lock -> lock.contention().waiting().threads())
              .sum();
      if (waiting == threads) {
        return;
      }
      Thread.sleep(20);
    }
  }

  private static LockReport entry(Incident run, String monitorClass) {
    List<LockReport> entries =
        run.report().locks().stream()
            .filter(lock -> lock.key().type().equals("synchronized " + monitorClass))
            .toList();
    assertThat(entries).as("%s among %s", monitorClass, run.names()).hasSize(1);
    return entries.get(0);
  }
}
