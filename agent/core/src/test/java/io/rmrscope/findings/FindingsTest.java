package io.rmrscope.findings;

import static io.rmrscope.findings.Finding.Kind.CLASS_LOADING;
import static io.rmrscope.findings.Finding.Kind.CONTENDED;
import static io.rmrscope.findings.Finding.Kind.LONG_HOLD;
import static io.rmrscope.findings.Finding.Kind.NOTHING_TO_FIX;
import static io.rmrscope.findings.Finding.Kind.RARE_STALL;
import static io.rmrscope.findings.Finding.Kind.REFUSED;
import static io.rmrscope.findings.Finding.Kind.REMOTE_SPIN;
import static io.rmrscope.findings.Finding.Kind.TOO_FEW;
import static io.rmrscope.testing.LockBuilder.lock;
import static io.rmrscope.testing.ReportBuilder.report;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.rmrscope.findings.Finding.Kind;
import io.rmrscope.report.LockReport;
import io.rmrscope.report.ModelCounts;
import io.rmrscope.report.Report;
import io.rmrscope.testing.LockBuilder;
import io.rmrscope.testing.ReportBuilder;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Each rule on both sides of its thresholds, on reports whose time waited has to be worked out from
 * their traced waits. Unless a test says otherwise, runs last 10 s.
 */
class FindingsTest {
  private static final String NAME = "com.acme.Cache.lock";
  private static final long US = 1_000;
  private static final long MS = 1_000_000;

  private static LockBuilder handedOver() {
    return lock(NAME).handovers("a", "b", 1);
  }

  /** 1,000 passages that each wait 500 us. */
  private static LockBuilder contended(long holdNanos) {
    return handedOver().waits(500 * US, 1_000).holds(holdNanos, 1_000);
  }

  private static List<Finding> findings(ReportBuilder builder) {
    Report report = builder.build();
    return Findings.of(report, report.locks().get(0));
  }

  private static List<Kind> kinds(ReportBuilder report) {
    return findings(report).stream().map(Finding::kind).toList();
  }

  private static List<Kind> kinds(LockBuilder... locks) {
    return kinds(report().with(locks));
  }

  @Test
  void contentionNeedsOnePercentOfAThread() {
    assertThat(kinds(handedOver().waits(10 * US, 10_500))).containsExactly(CONTENDED);
    assertThat(kinds(handedOver().waits(10 * US, 9_500))).containsExactly(NOTHING_TO_FIX);
  }

  @Test
  void slowWaitsCountHoweverLongTheRunWasIdle() {
    LockBuilder often = handedOver().waits(200 * US, 110).waits(50, 9_890);
    LockBuilder seldom = handedOver().waits(200 * US, 90).waits(50, 9_910);
    assertThat(kinds(report().ran(0, 86_400_000).with(often))).containsExactly(CONTENDED);
    assertThat(kinds(report().ran(0, 86_400_000).with(seldom))).containsExactly(NOTHING_TO_FIX);
    assertThat(kinds(handedOver().waits(200 * US, 40))).containsExactly(NOTHING_TO_FIX);
  }

  @Test
  void theCostOfTheCallAndItsProbesIsNotWaiting() {
    assertThat(kinds(handedOver().waits(300, 10_000_000))).containsExactly(NOTHING_TO_FIX);
    LockBuilder slowCalls = handedOver().waits(3 * US, 1_000_000);
    assertThat(kinds(slowCalls)).containsExactly(CONTENDED);
    assertThat(kinds(report().probeCost(US, US, 3 * US).with(slowCalls)))
        .containsExactly(NOTHING_TO_FIX);
  }

  @Test
  void aThreadThatWasOnlyDescheduledHasNoRival() {
    assertThat(kinds(lock(NAME).waits(500 * MS, 3).holds(MS, 3))).containsExactly(NOTHING_TO_FIX);
  }

  @Test
  void threadsWithAnInstanceEachAreNoRivals() {
    LockReport.Slice eightThreads =
        new LockReport.Slice(0, 10_000, 3, 3, ModelCounts.of(0, 0), 0, 0, 8, 1, null, null);
    assertThat(kinds(lock(NAME).waits(500 * MS, 3).slice(eightThreads)))
        .containsExactly(NOTHING_TO_FIX);
  }

  @Test
  void aFileWithoutRunOrHandOversIsJudgedByItsWaits() {
    assertThat(kinds(report().ran(0, 0).with(lock(NAME).waits(MS, 50)))).containsExactly(CONTENDED);
  }

  @Test
  void sampledWaitsAreScaledToAllAcquisitions() {
    Report report =
        report().sampled().with(handedOver().waits(10 * US, 100).acquisitions(2_000_000)).build();
    assertThat(Queueing.of(report, report.locks().get(0)).threads())
        .isCloseTo(2, withinPercentage(1));
  }

  @Test
  void stallsThatSamplingMissedStillCount() {
    LockReport seen = lock(NAME).waits(50, 100).acquisitions(10_000).build();
    LockReport stalled =
        new LockReport(
            seen.key(),
            seen.kind(),
            seen.counts(),
            null,
            null,
            seen.rmr(),
            null,
            seen.waitNanos(),
            seen.holdNanos(),
            new LockReport.Stalls(500, 20 * MS, List.of()),
            seen.variables(),
            seen.handovers(),
            seen.slices(),
            null,
            List.of());
    assertThat(Findings.labels(Findings.of(report().sampled().build(), stalled)))
        .isEqualTo("contended");
  }

  @Test
  void aLongHoldMattersOnlyWhenThreadsWait() {
    assertThat(kinds(contended(105 * US))).containsExactly(LONG_HOLD);
    assertThat(kinds(contended(95 * US))).containsExactly(CONTENDED);
    assertThat(kinds(handedOver().waits(50, 1_000).holds(5 * MS, 1_000)))
        .containsExactly(NOTHING_TO_FIX);
  }

  @Test
  void aRareSlowHoldIsNamed() {
    assertThat(
            findings(report().with(contended(US).waits(900 * MS, 1).holds(900 * MS, 1)))
                .get(0)
                .headline())
        .contains("occasional slow holder");
    assertThat(
            findings(report().with(contended(50 * US).waits(9 * MS, 1).holds(9 * MS, 1)))
                .get(0)
                .headline())
        .doesNotContain("slow holder");
  }

  @Test
  void readersWaitForWritersAndNotForReaders() {
    LockBuilder slowReaders = lock(NAME).shared().waits(500 * US, 1_000).holds(5 * MS, 1_000);
    LockBuilder quickWriter = lock(NAME).waits(5 * MS, 100).holds(US, 100);
    assertThat(kinds(slowReaders)).containsExactly(NOTHING_TO_FIX);
    assertThat(kinds(slowReaders, quickWriter)).containsExactly(CONTENDED);
    assertThat(findings(report().with(quickWriter, slowReaders)).get(0).evidence())
        .startsWith("Readers hold it for 5");
  }

  @Test
  void spinningNamesTheVariable() {
    LockBuilder lock =
        contended(US)
            .dsm(2, 900)
            .dsm(400, 100)
            .cc(2, 900)
            .cc(200, 100)
            .variable("Sync.owner", 0, 1_000, 1_000, 1_000)
            .variable("Sync.state", 0, 40_800, 40_800, 20_800);
    Finding finding = findings(report().with(lock)).get(0);
    assertThat(finding.kind()).isEqualTo(REMOTE_SPIN);
    assertThat(finding.headline()).contains("Sync.state");
    assertThat(finding.evidence()).contains("40.8", "20.8", "400").doesNotContain("Caches absorb");
  }

  @Test
  void spinningThatCachesAbsorbSaysSo() {
    LockBuilder lock =
        contended(US).dsm(2, 900).dsm(400, 100).variable("v", 41_800, 0, 41_800, 900);
    assertThat(findings(report().with(lock)).get(0).evidence()).contains("Caches absorb");
  }

  @Test
  void manyRemoteReferencesAreNotAlwaysSpinning() {
    LockBuilder scan = contended(US).dsm(256, 900).dsm(600, 100).variable("v", 0, 0, 290_400, 0);
    LockBuilder tree = contended(US).dsm(12, 900).dsm(150, 100).variable("v", 0, 0, 25_800, 0);
    LockBuilder once = contended(US).dsm(2, 999).dsm(900, 1).variable("v", 0, 0, 2_898, 0);
    for (LockBuilder lock : List.of(scan, tree, once)) {
      assertThat(kinds(lock)).containsExactly(CONTENDED);
    }
  }

  @ParameterizedTest
  @CsvSource({
    "numa, 49, 51, CROSS_NODE",
    "cache, 49, 51, CROSS_NODE",
    "manual, 49, 51, CROSS_NODE",
    "numa, 50, 50, CONTENDED",
    "numa, 0, 99, CONTENDED",
    "thread, 0, 900, CONTENDED"
  })
  void crossingNeedsRealNodesAndAMajority(String nodes, long local, long remote, Kind expected) {
    LockBuilder lock =
        lock(NAME).waits(500 * US, 1_000).handovers("0", "0", local).handovers("0", "1", remote);
    assertThat(kinds(report().nodes(nodes, 2, null).with(lock))).containsExactly(expected);
  }

  @Test
  void aMonitorIsJudgedByItsWaits() {
    assertThat(findings(report().with(lock(NAME).monitor().waits(20 * MS, 50))).get(0).headline())
        .contains("synchronized");
  }

  @Test
  void aFewWaitsForClassesAreAWarmUp() {
    LockBuilder loading = lock(NAME).monitor().waits(20 * MS, 999);
    loading.stall(20 * MS, "main", "java.lang.ClassLoader.loadClass:572", "a.B.c:1");
    assertThat(kinds(loading)).containsExactly(CLASS_LOADING);
    assertThat(kinds(loading.waits(MS, 1))).containsExactly(CONTENDED);
    LockBuilder other = lock(NAME).monitor().waits(20 * MS, 50).stall(20 * MS, "main", "a.B.c:1");
    assertThat(kinds(other)).containsExactly(CONTENDED);
    assertThat(kinds(other.type("synchronized [I"))).containsExactly(CLASS_LOADING);
  }

  @Test
  void aHandfulOfWaitsIsNoContention() {
    assertThat(kinds(handedOver().waits(2 * MS, 9))).containsExactly(NOTHING_TO_FIX);
    assertThat(kinds(handedOver().waits(2 * MS, 10))).containsExactly(CONTENDED);
    assertThat(kinds(lock(NAME).monitor().waits(500 * US, 99))).containsExactly(NOTHING_TO_FIX);
    assertThat(kinds(lock(NAME).monitor().waits(500 * US, 100))).containsExactly(CONTENDED);
  }

  @Test
  void oneVeryLongWaitIsNotNothing() {
    ReportBuilder anHour = report().ran(0, 3_600_000);
    assertThat(kinds(anHour.with(handedOver().waits(50, 9_999).waits(2_000 * MS, 1))))
        .containsExactly(RARE_STALL);
    assertThat(kinds(handedOver().waits(50, 9_999).waits(90 * MS, 1)))
        .containsExactly(NOTHING_TO_FIX);
  }

  @Test
  void failingMoreOftenThanSucceedingIsNotNothing() {
    assertThat(kinds(lock(NAME).waits(50, 100).others(0, 101, 0, 0))).containsExactly(REFUSED);
    assertThat(kinds(lock(NAME).waits(50, 100).others(0, 100, 0, 0)))
        .containsExactly(NOTHING_TO_FIX);
  }

  @Test
  void aThinSampleIsNoCleanBillOfHealth() {
    assertThat(kinds(lock(NAME))).containsExactly(TOO_FEW);
    assertThat(kinds(lock(NAME).waits(50, 29).acquisitions(9_000))).containsExactly(TOO_FEW);
    assertThat(kinds(lock(NAME).waits(50, 30).acquisitions(9_000))).containsExactly(NOTHING_TO_FIX);
    assertThat(kinds(lock(NAME).waits(50, 1))).containsExactly(NOTHING_TO_FIX);
  }
}
