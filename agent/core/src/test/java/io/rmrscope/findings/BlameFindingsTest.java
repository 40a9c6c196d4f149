package io.rmrscope.findings;

import static io.rmrscope.findings.Finding.Kind.ABANDONED;
import static io.rmrscope.findings.Finding.Kind.CLASS_LOADING;
import static io.rmrscope.findings.Finding.Kind.CONTENDED;
import static io.rmrscope.findings.Finding.Kind.DEADLOCK;
import static io.rmrscope.findings.Finding.Kind.EXHAUSTED;
import static io.rmrscope.findings.Finding.Kind.IDLE_WORKERS;
import static io.rmrscope.findings.Finding.Kind.LEAK;
import static io.rmrscope.findings.Finding.Kind.NOTHING_TO_FIX;
import static io.rmrscope.findings.Finding.Kind.STUCK;
import static io.rmrscope.testing.LockBuilder.lock;
import static io.rmrscope.testing.ReportBuilder.report;
import static org.assertj.core.api.Assertions.assertThat;

import io.rmrscope.findings.Finding.Kind;
import io.rmrscope.report.Blame;
import io.rmrscope.report.Examples;
import io.rmrscope.report.Hang;
import io.rmrscope.report.LockReport;
import io.rmrscope.report.LockReport.Contention;
import io.rmrscope.report.ModelCounts;
import io.rmrscope.report.Report;
import io.rmrscope.report.Share;
import io.rmrscope.testing.LockBuilder;
import io.rmrscope.testing.ReportBuilder;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The findings of reports that have blame and hangs. Runs last 10 s. */
class BlameFindingsTest {
  private static final String NAME = "com.acme.Cache.lock";
  private static final String GET = "com.acme.Cache.get:12";
  private static final long MS = 1_000_000;
  private static final long SECOND = 1_000 * MS;

  private static List<Finding> findings(ReportBuilder builder) {
    Report report = builder.build();
    return Findings.of(report, report.locks().get(0));
  }

  private static Finding first(LockBuilder lock) {
    return findings(report().with(lock)).get(0);
  }

  private static List<Kind> kinds(ReportBuilder report) {
    return findings(report).stream().map(Finding::kind).toList();
  }

  private static Share in(long nanos, String... stack) {
    return Share.of(nanos, "worker", List.of(stack));
  }

  /** With 100 equal waits. */
  private static LockBuilder waited(String name, long nanos, String... holder) {
    return lock(name).waits(nanos / 100, 100).waited(nanos, 100).heldBy(in(nanos, holder));
  }

  private static LockReport.Slice slice(long acquisitions, long waitedNanos) {
    return new LockReport.Slice(
        0, 1_000, acquisitions, 0, ModelCounts.of(0, 0), 0, 0, 2, 1, null, waitedNanos);
  }

  @Test
  void theFirstFindingNamesTheHolderWhatItDidAndTheInstance() {
    Finding finding = Ranked.costliestFirst(Examples.blamed().build()).get(1).findings().get(0);
    assertThat(finding.headline())
        .isEqualTo(
            "41 s waited for Cache.lock; 88% while reloadFromDisk (Config.java:71) held it.");
    assertThat(finding.evidence())
        .contains(
            "sleeping, in thread \"reloader\"", "20 instances has 98% of the waiting: routes");
    assertThat(finding.advice()).contains("reloadFromDisk (Config.java:71)");
  }

  @Test
  void aMethodsLinesAddUpToOneCulprit() {
    LockReport lock =
        lock(NAME)
            .heldBy(in(4, GET), in(3, "com.acme.Cache.put:20"), in(3, "com.acme.Cache.put:21"))
            .build();
    assertThat(Culprit.all(lock))
        .extracting(culprit -> culprit.percent() + " " + culprit.text())
        .containsExactly("60% put (Cache:20)", "40% get (Cache:12)");
  }

  @ParameterizedTest
  @CsvSource({"HAND_OVER, (hand-over), it was free", "UNKNOWN, (unknown holder), is unknown"})
  void timeWithoutCodeIsNotBlamedOnTheLittleCodeThereIs(
      Share.Kind kind, String cell, String words) {
    LockBuilder lock =
        waited(NAME, 10 * SECOND).heldBy(Share.of(kind, 9 * SECOND), in(SECOND, GET));
    assertThat(Culprit.of(lock.build()).orElseThrow().text()).isEqualTo(cell);
    assertThat(first(lock).headline()).startsWith("10 s waited").doesNotContain("get");
    assertThat(first(lock).headline() + first(lock).evidence()).contains("90%", words);
  }

  @ParameterizedTest
  @CsvSource({
    "sun.nio.ch.Net.poll, in socket I/O",
    "java.io.FileOutputStream.writeBytes, in file I/O",
    "java.lang.Thread.sleepNanos0, sleeping",
    "java.util.concurrent.FutureTask.awaitDone:500, waiting for another thread",
    "java.util.HashMap.resize:700, running"
  })
  void theEvidenceSaysWhatTheHolderDid(String frame, String words) {
    // A caller's frames say nothing about what the thread is doing now.
    LockBuilder lock = waited(NAME, SECOND, frame, GET, "java.lang.ClassLoader.loadClass:1");
    assertThat(first(lock).evidence()).startsWith("The holder was " + words);
  }

  @Test
  void aChainPointsAtTheLockAtItsEnd() {
    List<String> stack = List.of("sun.nio.ch.Net.poll", "com.acme.Index.merge:8", GET);
    Share chain =
        new Share(SECOND, Share.Kind.CODE, stack, "merger", null, List.of("a.Index.lock"));
    Finding finding = first(waited(NAME, SECOND).heldBy(chain));
    assertThat(finding.headline()).contains("merge (Index:8) held up its holder");
    assertThat(finding.evidence()).contains("waiting for Index.lock, whose holder was in socket");
    assertThat(finding.advice()).startsWith("Start with Index.lock");
  }

  @Test
  void oneSlowInstanceIsNoOccasionalSlowHolder() {
    LockBuilder lock =
        lock(NAME)
            .passages(20_000, 1, 0, 50, 100)
            .passages(200, 9, 4, 5 * MS, 5 * MS)
            .waited(SECOND, 200);
    List<Share> unknown = List.of(Share.of(Share.Kind.UNKNOWN, SECOND));
    for (long worst : new long[] {SECOND / 2, SECOND}) {
      List<Blame.Instance> instances = List.of(new Blame.Instance(worst, "console"));
      Finding finding = first(lock.blame(new Blame(unknown, unknown, instances, 20, 0, 100)));
      assertThat(finding.headline().contains("occasional")).isEqualTo(worst < SECOND);
      assertThat(finding.evidence().contains("console")).isEqualTo(worst == SECOND);
    }
  }

  @Test
  void smallWaitsAreNoProblem() {
    assertThat(first(waited(NAME, 490 * MS, GET)).kind()).isEqualTo(NOTHING_TO_FIX);
    assertThat(first(waited(NAME, 510 * MS, GET)).kind()).isEqualTo(CONTENDED);
    LockBuilder twoSeconds = waited(NAME, 2 * SECOND, GET);
    assertThat(kinds(report().ran(0, 101_000).with(twoSeconds))).containsExactly(NOTHING_TO_FIX);
    assertThat(kinds(report().ran(0, 99_000).with(twoSeconds))).containsExactly(CONTENDED);
  }

  @Test
  void aBurstOrABlockedHolderMattersHoweverLongTheRun() {
    LockBuilder burst = waited(NAME, 2 * SECOND, GET);
    assertThat(kinds(report().ran(0, 3_600_000).with(burst))).containsExactly(NOTHING_TO_FIX);
    assertThat(kinds(report().ran(0, 3_600_000).with(burst.slice(slice(100, SECOND)))))
        .containsExactly(CONTENDED);
    LockBuilder once = lock(NAME).waits(200 * MS, 1).waited(200 * MS, 1);
    assertThat(first(once.heldBy(in(200 * MS, GET))).kind().problem()).isFalse();
    assertThat(first(once.heldBy(in(200 * MS, "java.lang.Thread.sleep", GET))).kind().problem())
        .isTrue();
  }

  @Test
  void workersThatWakeAreExcusedAndRankLastUnlessAHolderKeptThemOut() {
    List<Share> free = List.of(Share.of(Share.Kind.HAND_OVER, 9 * SECOND));
    LockBuilder idle =
        waited("a.Pool.queue", 9 * SECOND)
            .blame(new Blame(free, free, List.of(), 1, 8 * SECOND, 100));
    assertThat(Ranked.costliestFirst(report().with(idle, waited(NAME, MS, GET)).build()))
        .extracting(entry -> entry.findings().get(0).kind())
        .containsExactly(NOTHING_TO_FIX, IDLE_WORKERS);
    List<Share> held = List.of(in(9 * SECOND, GET));
    assertThat(first(idle.blame(new Blame(held, held, List.of(), 1, 8 * SECOND, 100))).kind())
        .isEqualTo(CONTENDED);
    assertThat(first(idle.blame(new Blame(free, free, List.of(), 1, 4 * SECOND, 100))).kind())
        .isEqualTo(CONTENDED);
  }

  @ParameterizedTest
  @CsvSource({"(class loading), true", NAME + ", false"})
  void onlyTheEntryForClassLoadingIsExcusedAsThat(String name, boolean excused) {
    LockBuilder monitor =
        waited(name, 8 * SECOND, GET)
            .monitor()
            .traced(0, 0)
            .contention(new Contention(8 * SECOND, true, 100, 0, null))
            .stall(90 * MS, "main", "java.lang.ClassLoader.loadClass:572");
    assertThat(first(monitor).kind()).isEqualTo(excused ? CLASS_LOADING : CONTENDED);
  }

  @ParameterizedTest
  @CsvSource({"2, TOO_FEW", "3, CONTENDED"})
  void aMonitorThatNoStackPlacesIsAProblemOnlyIfItCostsMuch(long seconds, Kind kind) {
    LockBuilder monitor =
        waited("java.lang.Object", seconds * SECOND)
            .monitor()
            .type("synchronized java.lang.Object")
            .heldBy(Share.of(Share.Kind.UNKNOWN, seconds * SECOND));
    assertThat(first(monitor).kind()).isEqualTo(kind);
  }

  @Test
  void hangsRankFirstFromTheSurest() {
    ReportBuilder report =
        report()
            .with(
                waited("slow", 90 * SECOND, GET),
                waited("s", 9 * SECOND, GET),
                waited("a", 5 * SECOND, GET),
                waited("d", SECOND, GET))
            .hangs(
                hang(Hang.Kind.STUCK, "s"),
                hang(Hang.Kind.ABANDONED, "a"),
                hang(Hang.Kind.DEADLOCK, "d"));
    assertThat(Ranked.costliestFirst(report.build()))
        .extracting(entry -> entry.findings().get(0).kind())
        .startsWith(DEADLOCK, ABANDONED, STUCK);
    assertThat(Summary.of(report.build()).sentences())
        .map(sentence -> sentence.split("[ :]", 2)[0])
        .startsWith("Deadlock", "Abandoned", "Stuck", "4", "90");
  }

  @Test
  void aPoolIsExhaustedByOneTimeoutAndLeaksOnceNothingComesBack() {
    LockBuilder pool = waited(NAME, 5 * MS, GET).kind(LockReport.Kind.POOL).traced(0, 0);
    assertThat(kinds(report().with(pool))).containsExactly(NOTHING_TO_FIX);
    pool.others(0, 1, 0, 0).slice(slice(100, MS)).slice(slice(0, MS));
    assertThat(kinds(report().with(pool))).containsExactly(EXHAUSTED);
    assertThat(first(pool).evidence()).contains("1 attempt failed");
    assertThat(kinds(report().with(pool.slice(slice(0, MS))))).containsExactly(LEAK);
  }

  @Test
  void aStuckSemaphoreIsTakenForALeak() {
    LockBuilder permits = waited(NAME, 33 * SECOND, GET).kind(LockReport.Kind.SEMAPHORE);
    List<Finding> findings = findings(report().with(permits).hangs(hang(Hang.Kind.STUCK, NAME)));
    assertThat(findings).extracting(Finding::kind).containsExactly(STUCK, LEAK);
    assertThat(findings.get(0).advice()).contains("`release` in a `finally`");
  }

  @ParameterizedTest
  @CsvSource({"java.util.concurrent.Semaphore.acquire:318, true", "java.lang.Thread.sleep, false"})
  void holdersThatWaitForAnotherPermitHaveLeakedTheirs(String holderIn, boolean leaks) {
    Share waiter = in(9 * SECOND, "java.util.concurrent.Semaphore.acquire:318", GET);
    LockBuilder permits =
        waited(NAME, 9 * SECOND)
            .kind(LockReport.Kind.SEMAPHORE)
            .waiting(6, SECOND)
            .blame(
                new Blame(
                    List.of(in(9 * SECOND, holderIn, GET)), List.of(waiter), List.of(), 1, 0, 100));
    assertThat(first(permits).kind() == LEAK).isEqualTo(leaks);
    assertThat(first(permits).evidence().contains("waiting was in get (Cache:12)"))
        .isEqualTo(leaks);
  }

  @Test
  void aCleanVerdictComesWithWhatWasNotSeen() {
    ReportBuilder quiet = report().with(waited(NAME, MS, GET));
    assertThat(Summary.of(quiet.build()).blindSpots()).anyMatch(spot -> spot.contains("hangs"));
    assertThat(Summary.of(quiet.blindSpots("No monitors.").build()).sentences())
        .containsExactly("Nothing to fix in what this run saw.", "No monitors.");
    assertThat(Summary.of(quiet.hangs(hang(Hang.Kind.DEADLOCK, "other")).build()))
        .matches(summary -> summary.problem() && !summary.verdict().contains("Nothing to fix"));
  }

  private static Hang hang(Hang.Kind kind, String lock) {
    return new Hang(kind, List.of(lock), 3 * SECOND, 2, List.of());
  }
}
