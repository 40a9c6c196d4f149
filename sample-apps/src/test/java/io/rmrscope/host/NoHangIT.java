package io.rmrscope.host;

import static org.assertj.core.api.Assertions.assertThat;

import io.rmrscope.host.apps.Appender;
import io.rmrscope.host.apps.ColdStart;
import io.rmrscope.host.apps.Plugins;
import io.rmrscope.host.apps.VirtualCrowd;
import io.rmrscope.host.plugin.Job;
import io.rmrscope.report.LockReport;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.RepeatedTest;
import org.junit.jupiter.api.RepetitionInfo;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledForJreRange;
import org.junit.jupiter.api.condition.JRE;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The agent runs inside class loading, logging and the scheduler without recursing or blocking. */
class NoHangIT extends HostTestBase {
  @ParameterizedTest
  @ValueSource(strings = {"exact", "sampled"})
  void theFirstContentionMayComeWhileClassesLoad(String mode) {
    coldStart(mode);
  }

  @Tag("stress")
  @RepeatedTest(30)
  void everyColdStartSucceeds(RepetitionInfo repetition) {
    host.flags(repetition.getCurrentRepetition() % 3 == 0 ? "-Xshare:off" : "-Xshare:auto");
    coldStart(repetition.getCurrentRepetition() % 2 == 0 ? "exact" : "sampled");
  }

  private void coldStart(String mode) {
    Outcome outcome = host.agent(mode).run(ColdStart.class);

    assertThat(outcome.printed()).isGreaterThanOrEqualTo(ColdStart.THREADS - 1);
    if (mode.equals("exact")) {
      assertThat(outcome.lock(ColdStart.class, "mutex").counts().acquisitions())
          .isEqualTo(2 * ColdStart.THREADS + outcome.printed());
      for (String field : List.of("readWrite", "stamped")) {
        for (String access : List.of("shared", "exclusive")) {
          assertThat(outcome.lock(ColdStart.class, field, access).counts().acquisitions())
              .isEqualTo(ColdStart.THREADS / 2);
        }
      }
    }
  }

  @Test
  void theAgentsOwnLocksStayOutOfTheReport() {
    scrapeWhileLogging(40);
  }

  @Tag("stress")
  @Test
  void theyStayOutOverManyScrapes() {
    scrapeWhileLogging(1_000);
  }

  private void scrapeWhileLogging(int scrapes) {
    host.serving().agent("exact").start(Appender.class).child().awaitOutput("ready");
    for (int i = 0; i < scrapes; i++) {
      host.scrape();
    }
    host.child().send("stop");
    Outcome outcome = host.finish();

    LockReport appender = outcome.lock(Appender.class, "lock");
    assertThat(appender.counts().acquisitions()).isEqualTo(outcome.printed());
    assertThat(outcome.report().locks())
        .filteredOn(lock -> !lock.key().equals(appender.key()))
        .allSatisfy(
            lock -> {
              assertThat(lock.key().name()).matches("(java|jdk|sun|io\\.rmrscope\\.host)\\..*");
              assertThat(lock.counts().acquisitions()).as("%s", lock.key()).isLessThan(scrapes);
            });
  }

  @Test
  void lockClassesMayLoadInParallel() throws IOException {
    loadInParallel(10);
  }

  @Tag("stress")
  @Test
  void theyMayDoSoInManyLoaders() throws IOException {
    loadInParallel(300);
  }

  private void loadInParallel(int rounds) throws IOException {
    Outcome outcome = host.agent("exact").run(Plugins.class, Packaging.jar(dir), rounds);

    assertThat(outcome.lock(Job.class, "own").counts().acquisitions())
        .isEqualTo((long) rounds * Plugins.THREADS * Job.PASSAGES);
  }

  /** Each timeout walks the queue, and exact mode traces every step of that. */
  @EnabledForJreRange(min = JRE.JAVA_21)
  @ParameterizedTest
  @CsvSource({"exact, 1500", "sampled, 10000"})
  void virtualThreadsFinishOnOneCarrier(String mode, int threads) throws InterruptedException {
    crowdOneCarrier(mode, threads);
  }

  @Tag("stress")
  @EnabledForJreRange(min = JRE.JAVA_21)
  @ParameterizedTest
  @CsvSource({"exact, 5000", "sampled, 100000"})
  void soDoManyMore(String mode, int threads) throws InterruptedException {
    crowdOneCarrier(mode, threads);
  }

  private void crowdOneCarrier(String mode, int threads) throws InterruptedException {
    host.flags(
        "-Djdk.virtualThreadScheduler.parallelism=1", "-Djdk.virtualThreadScheduler.maxPoolSize=1");
    host.serving().agent(mode).start(VirtualCrowd.class, threads).scrape();
    host.child().send("go");
    Process jvm = host.child().process();
    for (int i = 0; i < 2_000 && !jvm.waitFor(30, TimeUnit.MILLISECONDS); i++) {
      host.tryScrape();
    }
    Outcome outcome = host.finish();

    assertThat(outcome.printed()).isPositive();
    if (mode.equals("exact")) {
      LockReport.Counts counts = outcome.lock(VirtualCrowd.class, "lock").counts();
      assertThat(counts.acquisitions()).isEqualTo(outcome.printed());
      assertThat(counts.failed()).isEqualTo(threads - outcome.printed());
    }
  }
}
